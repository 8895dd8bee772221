package review

import (
	"github.com/annuary/annuary/pipeline/census"
	"github.com/annuary/annuary/pipeline/internal/table"
)

// ruleID is a rule's place in the catalogue.
type ruleID int

const (
	missingID ruleID = iota
	duplicateID
	similarID
	furtherRow
	impossibleDate
	missingBirthDate
	missingSex
	missingPay
	missingService
	missingBenefit
	negativeAmount
	unknownTier
	unknownEmployer
	unknownForm
	missingSpouseBirthDate
	missingDROPEntry
	missingDROPBalance
	missingDROPPay
	outsideDROP
	unusualDROPBalance
	missingBalance
	negativeBalance
	missingExitReason
	diedButCounted
	statusAgainstDates
	exitOutsideYear
	missingForm
	childForLife
	unusedDate
	emptyColumn
	partialDate
	doubtfulCentury
	dateOrder
	missingColumn
	unreadColumn
	missingFile
	emptyFile
	secondCensus
	declaredRows
	shiftedLine
	mergedCells
	zeroFormulas
	rivalColumn
	unheadedColumn
	skippedRecord
	footer
	unitInHeader
	serviceInMonths
	tooYoung
	tooOld
	tooOldInService
	spouseAgeGap
	serviceTooLong
	hourlyPay
	partYearPay
	lowPay
	lowBenefit
	highPay
	highBenefit
	lowAveragePay
	lowAverageBenefit
	lowBenefitToPay
	highBenefitToPay
	idRespelled
	birthDateChanged
	sexChanged
	payJump
	benefitJump
	serviceGain
	serviceLoss
	impossibleStatusChange
	unknownMember
	idsDiffer
	sameCensus
	noServiceGained
	didNotAge
	averageMoved
	vanished
	appeared
	ruleCount
)

const (
	correctIt      = "Correct the census."
	confirmIt      = "Confirm it with the pension office."
	declareMonthly = "Ask the pension office which pensions are monthly, and declare the unit of those alone."
	makeAnnual     = "Give a year's amount in every row, or move the rows that are in another unit to a [census.file.NAME] with its own units."
	askAgain       = "Ask the pension office for the census at this valuation date."
	mapTheName     = " If the column is there under another header, name it in [census.columns]."
	ownDROPColumn  = mapTheName + " Do not declare it under [census.extra]."
)

func declare(setting string) string {
	return "Fill it in, or declare " + setting + " under [census.defaults]." + mapTheName
}

var catalogue = [ruleCount]rule{
	missingID: stops("missing_id", "No id", anySeverity, "Give each row an id."),
	duplicateID: stops("duplicate_id", "Id used by an earlier row", anySeverity,
		"If the row is a repeat, remove it. If the person has two benefits or two jobs, keep both rows and list the id in several_rows under [census]."),
	similarID:        warns("similar_id", "Id that may be an earlier row's, spelled another way", anySeverity, "Both rows are valued. If they are one member, remove one."),
	furtherRow:       {name: "further_row", title: "A further benefit or job of one person", severity: census.Note, allowed: rowless, remedy: "Each row is valued."},
	impossibleDate:   stops(census.ImpossibleDate, "Impossible date", anySeverity, correctIt),
	missingBirthDate: stops("missing_birth_date", "No date of birth", fatal, declare("age, entry_age or hold_balance")),
	missingSex:       stops("missing_sex", "No sex", fatal, declare("sex")),
	missingPay:       stops("missing_pay", "No pay", anySeverity, declare("pay or hold_balance")),
	missingService:   stops("missing_service", "No service", anySeverity, declare("service or hold_balance")),
	missingBenefit:   stops("missing_benefit", "No benefit", anySeverity, declare("benefit")),
	negativeAmount:   stops("negative_amount", "Negative pay, service or benefit", fatal, correctIt),
	unknownTier: stops("unknown_tier", "Tier not in the plan's provisions", fatal,
		"Add the code to a tier's classes in the provisions, or map it under [census.codes.tier]. For a member without a code, check the tiers' hired_from and hired_before, and that the date of hire is read."),
	unknownEmployer: stops("unknown_employer", "Employer not in the table of employers", anySeverity,
		"Add it to the table of employers, or map it under [census.codes.employer]."),
	unknownForm: stops("unknown_form", "Form of payment not in the plan's provisions", fatal,
		"Add it as a [provisions.form.NAME], or map it under [census.codes.form]."),
	missingSpouseBirthDate: stops("missing_spouse_birth_date", "Joint pension with no date of birth for the spouse", anySeverity,
		declare("husband_older_by")),

	missingDROPEntry: stops("missing_drop_entry_date", "In DROP, with no date of entering it", fatal, "Fill in drop_entry_date."+ownDROPColumn),
	missingDROPBalance: stops("missing_drop_balance", "In DROP, with no account balance", anySeverity,
		"Fill in drop_balance, with 0 for a new account. The column balance is for member contributions."+ownDROPColumn),
	missingDROPPay: warns("missing_drop_pay", "In DROP, with no pay", anySeverity, "Fill it in; it is counted as zero."),
	outsideDROP: warns(census.OutsideDROP, "DROP account or date, for a member who is not in DROP", anySeverity,
		"If the member is still in DROP, give the row the status drop. An account on any other row is not valued, so allow for it separately."),
	unusualDROPBalance: warns("unusual_drop_balance", "DROP account that the pension does not explain", anySeverity,
		"Check the date of entry, and the unit of the benefit under [census.units].").beyondRate(0.5),

	missingBalance:     warns("missing_balance", "No contribution balance", anySeverity, "Fill it in; it is valued as zero."),
	negativeBalance:    warns("negative_balance", "Negative contribution balance", anySeverity, confirmIt),
	missingExitReason:  warns("missing_exit_reason", "Left with no reason given", rowless, "Give exit_reason: withdrew, died or ceased."),
	diedButCounted:     warns("died_but_counted", "Died, and still counted", anySeverity, "Give the row the status left, or clear its exit_reason."),
	statusAgainstDates: warns("status_against_dates", "Status that the row's dates contradict", anySeverity, "Correct the status or the date; the row is valued by its status."),
	exitOutsideYear:    warns("exit_outside_year", "Left on a date outside the year", rowless, "Check that the census was drawn at the valuation date."),
	missingForm:        warns("missing_form", "Spouse given, and no form of payment", anySeverity, "Give the form; without one it is valued as a life annuity."),
	childForLife: warns("child_for_life", "Child whose pension has no end", anySeverity,
		"It is valued for life. Give the row a benefit_end_date, or write pension_ends = { child = 21 }, say, under [provisions] for rows of that type.").beyond(23),
	unusedDate: {name: "unused_date", title: "Date of a pension, for a member in service", severity: census.Note, allowed: rowless,
		remedy: "It is not used: a member in service retires at the assumed rates."},
	emptyColumn:     warns("empty_column", "Nobody has a value that the provisions use", rowless, "Add the column."+mapTheName),
	partialDate:     warns(census.PartialDate, "Date without its day or month", anySeverity, "Ask for whole dates."),
	doubtfulCentury: warns(census.DoubtfulYear, "Two-digit year that fits two centuries", anySeverity, "Write the year in full."),
	dateOrder: warns(census.DateOrder, "Order of day and month not shown", rowless,
		`Set date_order = "month_first" or "day_first" under [census].`),
	missingColumn: warns(census.MissingColumn, "Declared column not in the census", rowless, "Add it."+mapTheName),
	unreadColumn: {name: census.UnreadColumn, title: "Column not read", severity: census.Note, allowed: rowless,
		remedy: "If it is one of ours, name it in [census.columns]."},

	missingFile: warns(census.MissingFile, "Declared file not there", rowless, "Add it, or correct the path. If it is not sent every year, set optional = true."),
	emptyFile:   warns(census.EmptyFile, "File or sheet with no members", rowless, "Ask for it again. If a declared file may be empty, set optional = true."),
	secondCensus: warns(census.SecondCensus, "File that may be left over from another census", rowless,
		"If it belongs, declare it as a [census.file.NAME]. If not, remove it."),
	declaredRows: {name: census.DeclaredRows, title: "Sheet with fewer rows than it declares", severity: census.Note, allowed: rowless,
		remedy: "Compare the count of rows with the pension office's."},
	shiftedLine: warns(census.ShiftedLine, "Fixed-width line whose columns may be shifted", anySeverity,
		`Check the line against the layout. To say what the layout counts, set widths = "characters" or "bytes".`),
	mergedCells: warns(census.MergedCells, "Merged cells in a column that is read", rowless, table.UnmergeRemedy),
	zeroFormulas: warns(census.ZeroFormulas, "Column of formulas that may not have been calculated", rowless,
		"Open the file in Excel, press Ctrl+Alt+F9 to calculate every formula, and save it again."),
	rivalColumn: warns(census.RivalColumn, "Two columns that could each be an amount", rowless,
		"Name the one that is meant under [census.columns]. If the amount is in parts, add a column of their sum, and name that."),
	unheadedColumn: warns(census.UnheadedColumn, "Column with values and no header", rowless,
		"Give it a header of its own. Months beside years of service are headed service_months."),
	skippedRecord: warns(census.SkippedRecord, "Skipped line that looks like a member", rowless, "If it is one, lower skip_lines."),
	footer: {name: census.Footer, title: "Row that is no member", severity: census.Note, allowed: rowless,
		remedy: "If it gives a count, compare it with the inventory."},
	unitInHeader: warns(census.UnitInHeader, "Header that contradicts the unit", rowless, "Correct the header, or the setting under [census.units]."),
	serviceInMonths: warns(census.ServiceMonths, "Service that may be years and months", rowless,
		`Set service = "years_and_months" under [census.units] if 2.11 is two years and eleven months, and "years" if not.`),

	tooYoung:        warns("too_young", "Member unusually young", anySeverity, confirmIt).beyond(15),
	tooOld:          warns("too_old", "Member unusually old", anySeverity, confirmIt).beyond(110),
	tooOldInService: warns("too_old_in_service", "Active member unusually old", anySeverity, confirmIt).beyond(90),
	spouseAgeGap:    warns("spouse_age_gap", "Spouse far older or younger than the member", anySeverity, confirmIt).beyond(35),
	serviceTooLong: warns("service_too_long", "Service too long for the age", anySeverity,
		`If service is in months, set service = "months" under [census.units].`).beyond(14),
	hourlyPay: warns("hourly_pay", "Pay low enough to be an hourly rate", anySeverity,
		"Give a year's pay, or declare the hours in a year, as hours = 2080 under [census.defaults].").beyond(250),
	partYearPay: warns("part_year_pay", "New member's pay for part of a year", anySeverity,
		`Give a year's pay, or set new_hire_pay = "annualize" under [census.defaults].`),
	lowPay:      warns("low_pay", "Pay so far below others' that it may not be for a year", anySeverity, makeAnnual).beyondRate(0.12),
	lowBenefit:  warns("low_benefit", "Pensions so far below others that they may be monthly", anySeverity, makeAnnual).beyondRate(0.12),
	highPay:     warns("high_pay", "Pay unusually high", anySeverity, confirmIt).beyond(1_000_000),
	highBenefit: warns("high_benefit", "Benefit unusually high", anySeverity, confirmIt).beyond(500_000),
	lowAveragePay: warns("low_average_pay", "Average pay low enough to be monthly", rowless,
		`If pay is monthly, set pay = "monthly" under [census.units], or in the units of its [census.file.NAME].`).beyond(12_000),
	lowAverageBenefit: warns("low_average_benefit", "Average pension low enough to be monthly", rowless, declareMonthly).beyond(5_000),
	lowBenefitToPay:   warns("low_benefit_to_pay", "Pensions so far below pay that they may be monthly", rowless, declareMonthly).beyondRate(0.12),
	highBenefitToPay: warns("high_benefit_to_pay", "Pensions so far above pay that a unit may be wrong", rowless,
		"Check the units of pay and of benefits under [census.units].").beyondRate(2),

	idRespelled: warns("id_respelled", "Id gained or lost leading zeros or punctuation", anySeverity,
		"The two are taken as one member. Format the column as Text to keep its zeros."),
	birthDateChanged:       warns("birth_date_changed", "Date of birth changed", anySeverity, confirmIt),
	sexChanged:             warns("sex_changed", "Sex changed", anySeverity, confirmIt),
	payJump:                warns("pay_jump", "Large change in pay", anySeverity, confirmIt).beyondRate(0.25),
	benefitJump:            warns("benefit_jump", "Large change in benefit", anySeverity, confirmIt).beyondRate(0.25),
	serviceGain:            warns("service_gain", "More service gained than the year allows", anySeverity, confirmIt).beyond(1),
	serviceLoss:            warns("service_loss", "Service lost", anySeverity, confirmIt).beyond(0.25),
	impossibleStatusChange: warns("impossible_status_change", "Impossible change of status", anySeverity, confirmIt),
	unknownMember: warns("unknown_member", "New survivor of a member who is in neither census", anySeverity,
		"Correct survivor_of, or keep the member's row with status left."),
	idsDiffer: stops("ids_differ", "Most of last year's ids are not in this year's census", rowless,
		"Give both years the same ids, and check that this year's census is complete.").beyondRate(0.5),
	sameCensus:      warns("same_census", "Last year's census, sent again", rowless, askAgain).beyondRate(0.9),
	noServiceGained: warns("no_service_gained", "Many active members gained no service", rowless, askAgain).beyondRate(0.25),
	didNotAge: warns("did_not_age", "Many members are no older than last year", rowless,
		"Ask for dates of birth that are not worked out from ages.").beyondRate(0.25),
	averageMoved: warns("average_moved", "Total that moved more than the number of members explains", rowless,
		"Check that both years have the same units, and the same kind of pay or benefit.").beyondRate(0.15),
	vanished: warns("vanished", "In last year's census and not in this year's", rowless,
		"Add a row to this year's census with the status left and an exit_reason of withdrew, died or ceased. Otherwise the gain or loss is reported as a data correction."),
	appeared: warns("appeared", "Retired or deferred, and not in last year's census", anySeverity,
		confirmIt+" It counts as a data correction."),
}
