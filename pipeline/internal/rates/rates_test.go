package rates

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/annuary/annuary/pipeline/plan"
)

const (
	fifthAges = "age,male,female\n60,1%,0.5%\n65,4%,1%\n70,8%,N/A\n"

	selectXML = "\ufeff" + `<?xml version="1.0" encoding="windows-1252"?>
<XTbML><ContentClassification><TableName>Two years select </TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Select</TableDescription>
<AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData><Values>
<Axis t="40"><Axis><Y t="1">0.1</Y><Y t="2">0.2</Y></Axis></Axis>
<Axis t="41"><Axis><Y t="1">9E-05</Y><Y t="2"></Y></Axis></Axis></Values></Table>
<Table><MetaData><TableDescription>Ultimate</TableDescription><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData>
<Values><Axis><Y t="42">0.3</Y><Y t="43">0.4</Y></Axis></Values></Table></XTbML>`

	scaleXML = `<XTbML><Table><MetaData>
<AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Year</AxisName></AxisDef></MetaData><Values>
<Axis t="60"><Axis><Y t="2020">-0.01</Y><Y t="2021">0.02</Y></Axis></Axis></Values></Table></XTbML>`

	selectExport = "Table Name:,\"Two years \x96 select\",\r\n\r\nTable # ,1,\r\nScaling Factor:,0,\r\n" +
		"\"Row, Column (if applicable)->AxisName:\",Age,Duration\r\n\r\nRow\\Column,1,2\r\n40,0.1,0.2\r\n41,9E-05,\r\n\r\n" +
		"Table # ,2,\r\n\"Row, Column (if applicable)->AxisName:\",Age,\r\nRow\\Column,1,\r\n42,0.3,\r\n43,0.4,\r\n"
)

func read(text string, request Request) (*plan.Rates, error) {
	request.Path = "rates/t.csv"
	return NewLibrary(fstest.MapFS{request.Path: {Data: []byte(text)}}).Read(request)
}

type lookup struct {
	age, service, year int
	want               float64
}

func wantRates(t *testing.T, text string, request Request, lookups []lookup) {
	t.Helper()
	rates, err := read(text, request)
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range lookups {
		got := rates.At(l.age, l.service, l.year)
		if math.IsNaN(got) != math.IsNaN(l.want) || math.Abs(got-l.want) > 1e-15 {
			t.Errorf("%+v: got %v", l, got)
		}
	}
}

func TestRatesAreFoundWhereTheFilePutsThem(t *testing.T) {
	gap := math.NaN()
	selected := []lookup{{40, 0, 0, 0.1}, {41, 1, 0, 0.2}, {41, 0, 0, 0.00009}, {42, 1, 0, gap}, {42, 2, 0, 0.3}, {43, 30, 0, 0.4}, {44, 2, 0, gap}}
	for name, test := range map[string]struct {
		text    string
		request Request
		lookups []lookup
	}{
		"gaps stay gaps":     {fifthAges, Request{}, []lookup{{60, 0, 0, 0.01}, {61, 0, 0, gap}, {59, 0, 0, gap}, {71, 0, 0, gap}}},
		"a column by sex":    {fifthAges, Request{Female: true}, []lookup{{65, 9, 2020, 0.01}, {70, 0, 0, gap}}},
		"ages as decimals":   {"age,q\n60.0,1%\n", Request{}, []lookup{{60, 0, 0, 0.01}}},
		"linear":             {fifthAges, Request{Interpolate: "linear"}, []lookup{{61, 0, 0, 0.016}, {69, 0, 0, 0.072}, {71, 0, 0, gap}}},
		"step":               {fifthAges, Request{Interpolate: "step"}, []lookup{{64, 0, 0, 0.01}, {66, 0, 0, 0.04}}},
		"log":                {"age,q\n60,1%\n62,4%\n", Request{Interpolate: "log"}, []lookup{{61, 0, 0, 0.02}}},
		"extended flat":      {fifthAges, Request{Extend: "flat"}, []lookup{{20, 0, 0, 0.01}, {61, 0, 0, gap}, {130, 0, 0, 0.08}}},
		"extended with zero": {fifthAges, Request{Extend: "zero"}, []lookup{{20, 0, 0, 0}, {70, 0, 0, 0.08}, {71, 0, 0, 0}}},
		"extended by log":    {fifthAges, Request{Extend: "log"}, []lookup{{55, 0, 0, 0.0025}, {80, 0, 0, 0.32}, {95, 0, 0, 1}, {125, 0, 0, 1}}},
		"bands": {
			"service,rate\n<2,5%\n2-9,4%\n10 & over,3%\n", Request{},
			[]lookup{{0, 0, 0, 0.05}, {0, 2, 0, 0.04}, {0, 9, 0, 0.04}, {0, 50, 0, 0.03}},
		},
		"an open band opens only its own row": {
			"age,service,rate\n50+,0,1%\n50,1,2%\n", Request{},
			[]lookup{{60, 0, 0, 0.01}, {50, 1, 0, 0.02}, {60, 1, 0, gap}},
		},
		"each band of service is interpolated by age": {
			"age,service,rate\n30,0-9,2%\n40,0-9,4%\n30,10+,1%\n40,10+,0\n", Request{Interpolate: "linear"},
			[]lookup{{35, 9, 0, 0.03}, {35, 20, 0, 0.005}},
		},
		"a named column, by sex": {
			"age,first male,first female,later\n60,0.1,0.2,0.3\n", Request{Column: "first", Female: true}, []lookup{{60, 0, 0, 0.2}},
		},
		"years across the page": {
			"age,2020,2021\n60,-0.01,0.02\n", Request{Improvement: true},
			[]lookup{{60, 0, 2019, gap}, {60, 0, 2020, -0.01}, {60, 0, 2050, 0.02}},
		},
		"a published scale":   {scaleXML, Request{Improvement: true}, []lookup{{60, 0, 2020, -0.01}, {60, 0, 2050, 0.02}}},
		"select XTbML":        {selectXML, Request{}, selected},
		"select export":       {selectExport, Request{}, selected},
		"one part of several": {selectXML, Request{Part: 2}, []lookup{{42, 0, 0, 0.3}}},
	} {
		t.Run(name, func(t *testing.T) {
			wantRates(t, test.text, test.request, test.lookups)
		})
	}
}

func TestWhatWasFilledIsMarked(t *testing.T) {
	rates, err := read(fifthAges, Request{Interpolate: "log", Extend: "flat"})
	if err != nil {
		t.Fatal(err)
	}
	for age, wantLine := range map[int]int32{59: 0, 60: 2, 61: 0, 65: 3, 70: 4, 90: 0} {
		if i, _ := rates.Index(age, 0, 0); rates.Lines[i] != wantLine || rates.Filled[i] != (wantLine == 0) {
			t.Errorf("age %d: line %d, filled %v", age, rates.Lines[i], rates.Filled[i])
		}
	}
	if !rates.Interpolated || !rates.Extended {
		t.Errorf("interpolated %v, extended %v", rates.Interpolated, rates.Extended)
	}
	whole, err := read("age,q\n<61,0.1\n61+,0.2\n", Request{Interpolate: "log", Extend: "flat"})
	if err != nil || whole.Interpolated || whole.Extended || whole.Filled != nil {
		t.Errorf("a table with nothing to fill: %+v, %v", whole, err)
	}
}

func TestFaultsAreRefusedWithTheirPlace(t *testing.T) {
	for _, test := range []struct {
		text    string
		request Request
		want    string
	}{
		{"age,q\n60,1.5\n", Request{}, "t.csv:2: the rate 1.5 is outside 0 to 1"},
		{scaleXML, Request{}, "t.csv:3: the rate -0.01 is outside 0 to 1"},
		{strings.Replace(selectXML, "0.3", "NaN", 1), Request{}, "t.csv:8: the rate NaN is outside"},
		{strings.Replace(selectXML, "0.3", "x", 1), Request{}, `t.csv:8: the rate "x" is not a number`},
		{strings.Replace(selectXML, ">0<", ">3<", 1), Request{}, "scaling factor"},
		{strings.Replace(scaleXML, "Year", "Month", 1), Request{}, `vary by "Age and Month"`},
		{strings.Replace(selectXML, "Duration", "Year", 1), Request{}, "holds 2 tables\n    Write part = 1 for Select; part = 2 for Ultimate."},
		{selectXML[:300], Request{}, "not whole XTbML"},
		{"<html></html>", Request{}, "a web page or other XML"},
		{selectXML, Request{Part: 3}, "has no part 3"},
		{selectXML, Request{Column: "male"}, "no named columns"},
		{selectExport + "44,0.5,0.6\r\n", Request{}, "t.csv:16: a rate does not fit the table's axes\n    Copy the rates into a plain table"},
		{"age,q\n60-64,0.1\n64,0.2\n", Request{}, "t.csv:3: age 64 already has a rate, on line 2"},
		{"age,q\n60+,0.1\n70,0.2\n", Request{}, "t.csv:3: age 70 already has a rate"},
		{"age,q\n64-60,0.1\n", Request{}, "t.csv:2: age \"64-60\" is neither"},
		{"age,q\n600,0.1\n", Request{}, "t.csv:2: the age is outside 0 to 150"},
		{"x,q\n60,0.1\n", Request{}, "no column age, service or year"},
		{"age,q\n", Request{}, "holds no rates"},
		{"age,a,b\n60,0.1,0.2\n", Request{}, "among a, b"},
		{"age,male\n60,0.1\n", Request{Female: true}, "that of female members"},
		{fifthAges, Request{Column: "early"}, `no column "early" or "early_male"`},
		{fifthAges, Request{Part: 1}, "has no parts"},
		{"age,q\n60,0\n65,0.1\n", Request{Interpolate: "log"}, "needs rates above zero"},
		{"age,q\n60,0.1\n", Request{Extend: "log"}, "needs two rates"},
	} {
		if _, err := read(test.text, test.request); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("want %q, got %v", test.want, err)
		}
	}
}

// Any file either gives a problem, or a whole grid of rates within their range.
func FuzzRead(f *testing.F) {
	for i, seed := range []string{fifthAges, selectXML, scaleXML, selectExport, groupedSheet, "service,<25,25+\n0,1%,-\n", ",2020,2021\n60,0,0\n", "age,service,year,q\n<5,1-3,2020+,1%\n", "age,2020,2021+\n60,0.1,0.2\n"} {
		f.Add(seed, uint8(i*37))
	}
	f.Fuzz(func(t *testing.T, text string, choices uint8) {
		request := Request{
			Interpolate: []string{"", "linear", "log", "step"}[choices&3], Extend: []string{"", "flat", "log", "zero"}[choices>>2&3],
			Improvement: choices&16 != 0, Female: choices&32 != 0, Part: int(choices >> 6),
		}
		rates, err := read(text, request)
		if err != nil {
			return
		}
		if len(rates.Values) != max(rates.Age.Count, 1)*max(rates.Service.Count, 1)*max(rates.Year.Count, 1) {
			t.Fatalf("%d rates on the axes %v %v %v", len(rates.Values), rates.Age, rates.Service, rates.Year)
		}
		for i, rate := range rates.Values {
			filled := rates.Filled != nil && rates.Filled[i]
			if math.Abs(rate) > 1 || rate < 0 && !request.Improvement || math.IsNaN(rate) == (filled || rates.Lines[i] > 0) {
				t.Fatalf("rate %d is %v, from line %d, filled %v", i, rate, rates.Lines[i], filled)
			}
		}
	})
}
