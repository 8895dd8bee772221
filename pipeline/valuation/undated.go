package valuation

import (
	"errors"
	"slices"

	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/diag"
)

const (
	needsRetirementDate = "retirement date, which the form of payment or the cost-of-living increases need"
	giveRetirementDate  = "Give the date on which the benefit began."
)

// blameUndatedFiles makes one fault of the members who lack a retirement date in a file where nobody
// has one, since the column is then absent or unread.
func blameUndatedFiles(err error, review census.Review) error {
	var faults, gathered diag.List
	if !errors.As(err, &faults) {
		return err
	}
	dated := map[string]bool{}
	for _, c := range []*census.Census{review.Current, review.Prior} {
		for i := 0; c != nil && i < len(c.Members); i++ {
			if member := &c.Members[i]; member.Retired != 0 {
				dated[c.Position(member).File] = true
			}
		}
	}
	for _, fault := range faults {
		if file := fault.At.File; fault.Remedy == giveRetirementDate && !dated[file] {
			fault = diag.Problem{At: diag.Position{File: file}, Cause: "no member has a " + needsRetirementDate, Remedy: columnRemedy(file, review.Findings)}
		}
		gathered.Add(fault.At, fault.Cause, fault.Remedy)
	}
	return gathered.Err()
}

func columnRemedy(file string, findings []census.Finding) string {
	remedy := `Add the column retirement_date or, if it has another header, write retirement_date = "HEADER" under [census.columns].`
	var unread []string
	for _, f := range findings {
		if f.Rule == census.UnreadColumn && f.At.File == file && !slices.Contains(unread, f.Detail) {
			unread = append(unread, f.Detail)
			remedy += "\n    In this file, " + f.Detail + "."
		}
	}
	return remedy
}
