package folder

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
)

// checkDisclosures refuses those that contradict themselves or the valuation. One that is absent is no fault.
func (r *reader) checkDisclosures(whole *plan.Plan) {
	c := policyCheck{problems: &r.problems}
	for _, p := range append(whole.Funded(), whole) {
		d, date := &p.Disclosures, p.Valuation.Date
		c.rateWithin(d.Inflation, "inflation", -5, 20)
		c.study(d.Study)
		c.assetClasses(d)
		for _, a := range d.Assumptions {
			c.disclosedAssumption(a)
		}
		for _, key := range slices.Sorted(maps.Keys(d.TrendNotes)) {
			if year, err := strconv.Atoi(key); err != nil || year < 1900 || year > date.Year()+2 {
				c.refuse(d.TrendNotes[key].At, fmt.Sprintf("%q is not a year of the schedules", key), fmt.Sprintf(`Name each note by its year: %d = "..."`, date.Year()))
			}
		}
		for _, basis := range p.Bases {
			if len(p.CostGroups) == 0 && !plan.SameSettings(basis.Disclosures, *d) {
				c.refuse(basis.At, "a basis has no disclosures of its own", "Give them under [disclosures].")
			}
		}
	}
}

func (c policyCheck) study(s *plan.ExperienceStudy) {
	switch {
	case s == nil || s.To == 0:
	case s.From >= s.To:
		c.refuse(s.At, fmt.Sprintf("the experience study runs from %s to %s", s.From, s.To), "Give the first day that it covers as from, and the last as to.")
	case s.Issued != 0 && s.Issued < s.To:
		c.refuse(s.At, fmt.Sprintf("the experience study was issued on %s, before the period that it covers ended", s.Issued), "Correct issued or to.")
	}
}

func (c policyCheck) assetClasses(d *plan.Disclosures) {
	if len(d.AssetClasses) == 0 {
		if d.ExpectedReturn.Mean != "" {
			c.refuse(d.ExpectedReturn.At, "mean describes the returns of the asset classes, and there are none", "Add each as [disclosures.asset_class.NAME], or remove mean.")
		}
		return
	}
	var total decimal.Decimal
	for _, class := range d.AssetClasses {
		c.disclosedName(class.Name, class.At)
		c.rateWithin(class.RealReturn, "the real return of "+class.Name, -10, 30)
		total = total.Add(class.Allocation.Value)
	}
	first := d.AssetClasses[0].At
	if !total.Round(4).Equal(decimal.NewFromInt(1)) {
		c.refuse(first, fmt.Sprintf("the asset classes' allocations add up to %s%%", total.Shift(2).Round(2)), "Make them add up to 100%. Borrowing is a class with a negative allocation.")
	}
	if d.ExpectedReturn.Mean == "" {
		c.refuse(first, "the report must say what kind of average the asset classes' returns are", `Under [disclosures.expected_return], write mean = "arithmetic" or "geometric".`)
	}
}

func (c policyCheck) disclosedAssumption(a plan.DisclosedAssumption) {
	c.disclosedName(a.Name, a.At)
	switch named := a.SetBy == plan.SetByAnotherParty || a.SetBy == plan.SetByLaw; {
	case named && a.Source == "":
		c.refuse(a.At, "the report must say who, or which law, set "+a.Name, `Add source, such as "the Board of Trustees".`)
	case !named && a.Source != "":
		c.refuse(a.At, a.Name+" has a source, but is not said to be set by another party or by law", `Write set_by = "another_party" or "law", or remove source.`)
	case !named && a.Assessment != "":
		c.refuse(a.At, "an assessment is of what others set, and "+a.Name+" is not said to be", `Write set_by = "another_party" or "law", or remove assessment.`)
	}
}

func (c policyCheck) disclosedName(name string, at plan.Position) {
	if name == "" || string(figure.Key(name)) != name {
		c.refuse(at, fmt.Sprintf("%q cannot name this table", name), "Use lower-case letters, digits and underscores, and give its title as label.")
	}
}
