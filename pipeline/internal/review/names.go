package review

import (
	"slices"
	"strings"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/spelling"
	"github.com/annuary/annuary/pipeline/internal/table"
	"github.com/annuary/annuary/pipeline/plan"
)

// planNames are the tiers, employers and forms that the rest of the folder knows.
type planNames struct {
	provisions              *plan.Provisions
	tiers, employers, forms spellings
	joint                   map[string]bool // forms that continue to a spouse
	temporary               map[string]bool // forms that stop after a term
	anyJoint                bool
	contributory            bool // members pay in
	spousePension           bool // a benefit pays the spouse whatever the form
}

func newPlanNames(provisions *plan.Provisions, employers []plan.Employer) planNames {
	names := planNames{provisions: provisions, joint: map[string]bool{}, temporary: map[string]bool{}}
	for _, tier := range provisions.Tiers {
		names.tiers.add(tier.Name)
		for _, class := range tier.Classes {
			names.tiers.add(class)
		}
	}
	for _, employer := range employers {
		names.employers.add(employer.Key)
	}
	for _, form := range provisions.Forms {
		names.forms.add(form.Name)
		names.joint[form.Name] = form.Survivor.Text != ""
		names.temporary[form.Name] = form.Term > 0
		names.anyJoint = names.anyJoint || names.joint[form.Name]
	}
	names.contributory = provisions.Contribution.Text != ""
	names.spousePension = slices.ContainsFunc(provisions.Benefits, func(b plan.Benefit) bool {
		return b.Pays == plan.SpousePension && slices.ContainsFunc(b.On, func(on plan.Text) bool { return on.Text == census.Retired.String() })
	})
	if len(provisions.Forms) > 0 {
		names.forms.add(lifeAnnuity)
	}
	return names
}

// lifeAnnuity is the form that needs no declaring.
const lifeAnnuity = "life"

// spellings finds the name that a code stands for, whatever its case, spacing or leading zeros.
type spellings struct {
	byKey  map[string]string // empty where two names share a key
	byCode map[string]string // the names themselves, and each code once it has been looked up
}

func looseKey(code string) string {
	return "=" + strings.TrimLeft(table.Key(spelling.WholeCode(code)), "0")
}

func (s *spellings) add(name string) {
	if s.byKey == nil {
		s.byKey, s.byCode = map[string]string{}, map[string]string{}
	}
	if other, taken := s.byKey[looseKey(name)]; taken && other != name {
		s.byKey[looseKey(name)] = ""
	} else {
		s.byKey[looseKey(name)] = name
	}
	s.byCode[name] = name
}

func (s *spellings) empty() bool { return s.byKey == nil }

// name is empty for an unknown code.
func (s *spellings) name(code string) string {
	name, ok := s.byCode[code]
	if !ok {
		name = s.byKey[looseKey(code)]
		s.byCode[code] = name
	}
	return name
}

// checkTier asks no tier of members in pay, whose benefit is a fact whatever their tier was.
func (y *year) checkTier(i int) {
	m := &y.members[i]
	if y.plan.tiers.empty() || m.Tier == "" && (m.Status.InPay() || m.Status == census.DROP && m.Hired == 0) {
		return
	}
	if m.Tier != "" {
		switch name := y.plan.tiers.name(m.Tier); {
		case name == "" && m.Status.InPay():
		case name == "":
			y.find(unknownTier, i, "the tier is "+table.Quote(m.Tier))
		case !strings.EqualFold(name, m.Tier):
			y.edit(i).Tier = name
		}
		return
	}
	switch _, placed := y.plan.provisions.TierOf("", m.Hired); {
	case placed:
	case y.defaults.Tier != "":
		y.defaulted(unknownTier, i, "no tier: taken as "+y.defaults.Tier).Tier = y.defaults.Tier
	default:
		y.find(unknownTier, i, "no tier, and "+whyNoTier(y.plan.provisions.Tiers, m.Hired))
	}
}

// whyNoTier names the gap between the tiers' dates that a date of hire falls in.
func whyNoTier(tiers []plan.Tier, hired plan.Date) string {
	var from, before plan.Date
	for _, tier := range tiers {
		if tier.HiredBefore <= hired {
			from = max(from, tier.HiredBefore)
		}
		if tier.HiredFrom > hired && (before == 0 || tier.HiredFrom < before) {
			before = tier.HiredFrom
		}
	}
	gap := "hired on " + hired.String() + ", but no tier covers hires"
	switch {
	case hired == 0:
		return "no date of hire that gives one"
	case from == 0 && before == 0:
		return gap + " by their date"
	case from == 0:
		return gap + " before " + before.String()
	case before == 0:
		return gap + " from " + from.String()
	}
	return gap + " from " + from.String() + " to " + before.AddDays(-1).String()
}

// checkEmployer is for contributing members, whose pay shares out the contribution. The table of
// employers is this year's, so last year's census may name others.
func (y *year) checkEmployer(i int) {
	m := &y.members[i]
	if y.plan.employers.empty() || !m.Status.InService() && m.Status != census.DROP {
		return
	}
	name := ""
	if m.Employer != "" {
		name = y.plan.employers.name(m.Employer)
	}
	switch {
	case name != "" && name != m.Employer:
		y.edit(i).Employer = name
	case name != "", y.lastYear, m.Status != census.Active && (m.Status != census.DROP || !y.dropInPayroll):
	case m.Employer == "":
		y.find(unknownEmployer, i, "no employer")
	default:
		y.find(unknownEmployer, i, "the employer is "+table.Quote(m.Employer))
	}
}

// hasForm is true of a member who has chosen a form of payment.
func hasForm(m *census.Member) bool {
	return m.Status == census.Retired || m.Status == census.Disabled || m.Status == census.DROP
}

func (y *year) checkForm(i int) {
	m := &y.members[i]
	if m.Form == "" && m.SpouseBirth != 0 && hasForm(m) && y.plan.anyJoint && !y.plan.spousePension {
		y.find(missingForm, i, "a spouse's date of birth, and no form")
	}
	if y.plan.forms.empty() || m.Form == "" || m.Status.InService() {
		return
	}
	name := y.plan.forms.name(m.Form)
	if name == "" {
		y.find(unknownForm, i, "the form is "+table.Quote(m.Form))
		return
	}
	if name != m.Form {
		y.edit(i).Form = name
	}
	if m.SpouseBirth == 0 && hasForm(m) && y.plan.joint[name] {
		y.supplySpouseBirth(i)
	}
}
