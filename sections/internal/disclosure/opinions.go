package disclosure

import (
	"slices"

	"github.com/annuary/annuary/pipeline/figure"
	"github.com/annuary/annuary/pipeline/plan"
	"github.com/annuary/annuary/sections/internal/ledger"
)

func (d discloser) fundedRatio() {
	settlement := d.say("funded_ratio.settlement", d.FundedRatio.Settlement)
	contributions := d.say("funded_ratio.contributions", d.FundedRatio.Contributions)
	d.expect(!settlement, "funded_ratio.settlement", "whether the ratio measures the assets against the cost of settling the benefits")
	d.expect(!contributions, "funded_ratio.contributions", "whether the ratio measures the need for future contributions")
	if settlement || contributions {
		d.inAppendix()
	}
}

func (d discloser) reliance() {
	r := d.Reliance
	for _, source := range []struct {
		key        figure.ID
		text, what string
		needed     bool
	}{
		{"census", r.Census, "who supplied the census", !d.e.Plan.Data.Synthetic},
		{"assets", r.Assets, "who supplied the asset statements", true},
		{"provisions", r.Provisions, "who supplied the plan's provisions", true},
		{"liabilities", r.Liabilities, "the system that the imported liabilities come from", d.e.Source == plan.Imported},
	} {
		given := d.say("reliance."+source.key, sentence(source.text))
		d.expect(source.needed && !given, "reliance."+string(source.key), source.what)
		if given && (source.needed || source.key == "census") {
			d.say("reliance", "yes")
			d.inAppendix()
		}
	}
	given := oneLine(r.Models) != ""
	d.expect(!given, "reliance.models", "how far you rely on models that others built, this program among them")
	if given {
		d.sayAtLength("reliance.models", r.Models)
		d.inAppendix()
	}
}

func (d discloser) opinions(funded []*ledger.Entity) {
	o := d.Opinion
	lowRisk := slices.ContainsFunc(funded, func(e *ledger.Entity) bool { return e.Now.Has("ldrom.liability") })
	// A plan with cost groups has no one section on risk.
	noRiskSection := d.e.Groups != nil || d.e.Plan.Risk == nil
	for _, opinion := range []struct {
		key                figure.ID
		text, what         string
		needed, inAppendix bool
	}{
		{"assumptions", o.Assumptions, "whether the assumptions are reasonable, each and together", true, false},
		{"methods", o.Methods, "what the methods and the funding policy imply for contributions and funded status", true, true},
		{"data", o.Data, "whether the data serve the purpose, and any limits that they put on the results", true, true},
		{"model", o.Model, "whether the model suits the purpose, and its limits", true, true},
		{"risks", o.Risks, "the risks that matter to this plan, and whether a fuller study is advisable", true, noRiskSection},
		{"low_default_risk", o.LowDefaultRisk, "what the low-default-risk measure means for this plan", lowRisk, noRiskSection || !lowRisk},
		{"events", o.Events, "events since the valuation date, or that you know of none", true, true},
		{"deviations", o.Deviations, "any departure from a standard", false, true},
		{"certification", o.Certification, "your qualifications, and whether the report follows the standards", true, false},
		{"relationships", o.Relationships, "any conflict of interest, or that there is none", true, false},
	} {
		given := oneLine(opinion.text) != ""
		d.expect(opinion.needed && !given, "opinion."+string(opinion.key), opinion.what)
		if given && d.reviewed() {
			d.sayAtLength("opinion."+opinion.key, opinion.text)
			if opinion.inAppendix {
				d.say("opinion", "yes")
				d.inAppendix()
			} else {
				d.elsewhere()
			}
		}
	}
}
