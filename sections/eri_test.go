package sections

import (
	"testing"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

func eriRates(was, is float64) map[figure.ID]float64 {
	return map[figure.ID]float64{"prior.assumption.interest": was, "assumption.interest": is}
}

func localSchedule(year int, billed, lastYear float64) books {
	k := books{year: year}
	k.plan.Accounting.ERI = []plan.ERIProgram{{Name: "one", Payer: "local", PaidAfter: booked(0.75)}}
	k.plan.ERI = []plan.ERISchedule{{Program: "one", Location: "300", Year: year, Billed: booked(billed), LastYear: booked(lastYear)}}
	return k
}

// Location 300, as entered in 2007, must reach the value that TPAF printed in 2010.
func TestScheduleRollsOnWithoutAnEdit(t *testing.T) {
	k := localSchedule(2007, 416124, 2021)
	k.stated = eriRates(0.0825, 0.0825)
	g := k.close(t, map[figure.ID]float64{"eri.one.300.value": 3449045, "eri.one.300.payment": 416124})
	for range 3 {
		k = k.nextYear(g, eriRates(0.0825, 0.0825))
		g = k.close(t, nil)
	}
	k.close(t, map[figure.ID]float64{"eri.one.300.value": 2993746, "eri.local.payment": 416124})
}

// TPAF 2017, appendix I.
func TestChangeOfRateSpreadsTheRestAndTheScheduleEnds(t *testing.T) {
	k := localSchedule(2017, 405842, 2021)
	k.stated = eriRates(0.0765, 0.07)
	g := k.close(t, map[figure.ID]float64{"eri.one.300.value": 1379937, "eri.one.300.payment": 398552})
	for _, payment := range []float64{398552, 398552, 0, 0} {
		k = k.nextYear(g, eriRates(0.07, 0.07))
		g = k.close(t, map[figure.ID]float64{"eri.local.payment": payment})
	}
	if g.Figure("eri.one.300.value") != nil {
		t.Error("a schedule that is paid off still has a value")
	}
}

// Location 981 in TPAF 2010, where the reform levels a schedule that rose by 4%.
func TestRisingScheduleIsMadeLevel(t *testing.T) {
	k := localSchedule(2010, 26250, 2033)
	k.stated = eriRates(0.0825, 0.0825)
	k.plan.ERI[0].Increase = bookedRate(0.04)
	k.close(t, map[figure.ID]float64{"eri.one.300.value": 379242, "eri.one.300.payment": 27300})
	k.plan.Accounting.ERI[0].Increase = bookedRate(0)
	k.close(t, map[figure.ID]float64{"eri.one.300.payment": 37614})
}

// Location 90400 in TPAF 2010.
func TestOpenScheduleAndItsReceivable(t *testing.T) {
	k := books{year: 2010, stated: eriRates(0.0825, 0.0825)}
	k.stated["receivable"] = 13441019
	k.plan.Accounting.ERI = []plan.ERIProgram{{Name: "three", Payer: "state", PaidAfter: booked(1), OpenPeriod: booked(30)}}
	k.plan.Accounting.StateERIReceivable.Text = "receivable"
	k.plan.ERI = []plan.ERISchedule{{Program: "three", Location: "90400", Year: 2010, Balance: booked(13441019)}}
	g := k.close(t, map[figure.ID]float64{"eri.state.payment": 1323036})
	k.wantCheck(t, "eri", true)

	// Nothing was paid, so the balance has grown by 8.25%, and last year's receivable no longer fits.
	next := k.nextYear(g, map[figure.ID]float64{"assumption.interest": 0.0825, "eri.three.appropriated": 1, "receivable": 13441019})
	next.close(t, map[figure.ID]float64{"eri.state.value": 14549903, "eri.three.90400.closing": 15750270 - 1323036})
	next.wantCheck(t, "eri", false)
}
