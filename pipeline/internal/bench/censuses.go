//go:build unix

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// addCensuses ages a folder's last census, at rough rates, until the folder has that many.
func addCensuses(dir string, count int) error {
	files, err := filepath.Glob(filepath.Join(dir, "census", "????.csv"))
	if err != nil || len(files) == 0 {
		return fmt.Errorf("%s has no census to age", dir)
	}
	last := files[len(files)-1]
	text, err := os.ReadFile(last)
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return err
	}
	year, _ := strconv.Atoi(strings.TrimSuffix(filepath.Base(last), ".csv"))
	a := ager{header: rows[0], random: rand.New(rand.NewPCG(1, 2)), lastID: 9_000_000}
	for range count - len(files) {
		year++
		rows = a.age(rows[1:], year)
		var out bytes.Buffer
		if err := csv.NewWriter(&out).WriteAll(rows); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, "census", strconv.Itoa(year)+".csv"), out.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

type ager struct {
	header []string
	random *rand.Rand
	lastID int
}

func (a *ager) cell(row []string, column string) *string { return &row[slices.Index(a.header, column)] }

func (a *ager) number(row []string, column string) float64 {
	x, _ := strconv.ParseFloat(*a.cell(row, column), 64) // a blank is zero
	return x
}

func (a *ager) set(row []string, columnsAndValues ...string) {
	for pair := range slices.Chunk(columnsAndValues, 2) {
		*a.cell(row, pair[0]) = pair[1]
	}
}

// age gives the next year's rows, with their header. Whoever leaves service is replaced.
func (a *ager) age(rows [][]string, year int) [][]string {
	next, hired := [][]string{a.header}, [][]string{}
	for _, row := range rows {
		status, draw := *a.cell(row, "status"), a.random.Float64()
		if status == "left" {
			continue
		}
		next = append(next, row)
		service, pay := a.number(row, "service"), a.number(row, "pay")
		switch {
		case status != "active" && draw < 0.025, draw < 0.001:
			a.set(row, "status", "left", "exit_reason", "died")
		case status != "active" || pay == 0:
		case service < 10 && draw < 0.04:
			a.set(row, "status", "left", "exit_reason", "withdrew")
		case service >= 25 && draw < 0.15:
			a.set(row, "status", "retired", "benefit", fmt.Sprintf("%.0f", pay/2), "retirement_date", fmt.Sprintf("%d-01-01", year), "pay", "", "balance", "")
		default:
			a.set(row, "service", fmt.Sprintf("%.3f", service+1), "pay", fmt.Sprintf("%.0f", pay*(1.01+float64(0.05*a.random.Float64()))))
		}
		if status == "active" && *a.cell(row, "status") != status {
			hired = append(hired, a.hire(row, year))
		}
	}
	return append(next, hired...)
}

func (a *ager) hire(like []string, year int) []string {
	row := slices.Clone(like)
	a.lastID++
	a.set(row, "id", strconv.Itoa(a.lastID), "status", "active", "tier", "", "service", "0.8", "pay", strconv.Itoa(50000+a.random.IntN(15000)), "balance", "3000",
		"benefit", "", "exit_reason", "", "retirement_date", "", "hire_date", fmt.Sprintf("%d-09-01", year-1),
		"birth_date", fmt.Sprintf("%d-%02d-%02d", year-23-a.random.IntN(20), 1+a.random.IntN(12), 1+a.random.IntN(28)))
	return row
}
