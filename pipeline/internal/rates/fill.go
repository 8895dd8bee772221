package rates

import (
	"math"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/plan"
)

// strand is the rates along a table's leading dimension, at one value of each of the others.
type strand struct {
	rates                *plan.Rates
	start, stride, count int
}

func (s strand) at(n int) float64 { return s.rates.Values[s.start+n*s.stride] }

func (s strand) line(n int) int { return int(s.rates.Lines[s.start+n*s.stride]) }

func strands(rates *plan.Rates) []strand {
	count := leading(rates).axis(rates).Count
	all := make([]strand, len(rates.Values)/count)
	for start := range all {
		all[start] = strand{rates, start, len(all), count}
	}
	return all
}

func (s strand) fill(n int, rate float64) {
	if s.rates.Filled == nil {
		s.rates.Filled = make([]bool, len(s.rates.Values))
	}
	i := s.start + n*s.stride
	s.rates.Values[i], s.rates.Filled[i] = rate, true
}

// given lists the places that the file gives a rate for.
func (s strand) given() []int {
	var places []int
	for n := range s.count {
		if !math.IsNaN(s.at(n)) {
			places = append(places, n)
		}
	}
	return places
}

// between is the rate at n on the line, straight or geometric, through two given places.
func (s strand) between(method string, a, b, n int) (float64, error) {
	share := float64(n-a) / float64(b-a)
	switch low, high := s.at(a), s.at(b); {
	case method == "step" || low == high:
		return low, nil
	case method == "linear":
		return low + float64((high-low)*share), nil
	case low <= 0 || high <= 0:
		return 0, diag.Problem{Cause: `"log" needs rates above zero on both sides of what it fills`, Remedy: "Choose another method, or give the missing rates."}
	default:
		return min(1, low*math.Pow(high/low, share)), nil
	}
}

// fill interpolates and extends the rates as far as the request allows.
func fill(request Request, rates *plan.Rates) error {
	for _, s := range strands(rates) {
		given := s.given()
		if len(given) == 0 {
			continue
		}
		if err := s.interpolate(request.Interpolate, given); err != nil {
			return err
		}
		if err := s.extend(request.Extend, given); err != nil {
			return err
		}
	}
	return nil
}

func (s strand) interpolate(method string, given []int) error {
	for i := 1; i < len(given) && method != ""; i++ {
		for n := given[i-1] + 1; n < given[i]; n++ {
			rate, err := s.between(method, given[i-1], given[i], n)
			if err != nil {
				return err
			}
			s.fill(n, rate)
			s.rates.Interpolated = true
		}
	}
	return nil
}

func (s strand) extend(method string, given []int) error {
	last := len(given) - 1
	if method == "log" && last == 0 {
		return diag.Problem{Cause: `"log" needs two rates to extend from`, Remedy: `Write extend = "flat", or give more rates.`}
	}
	for n := 0; n < s.count && method != ""; n++ {
		end, inner := given[0], given[min(1, last)]
		if n >= end {
			end, inner = given[last], given[max(last-1, 0)]
			if n <= end {
				continue
			}
		}
		var rate float64
		var err error
		switch method {
		case "flat":
			rate = s.at(end)
		case "log":
			rate, err = s.between(method, inner, end, n)
		}
		if err != nil {
			return err
		}
		s.fill(n, rate)
		s.rates.Extended = true
	}
	return nil
}
