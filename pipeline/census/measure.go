package census

// Two further columns that tabulations understand, when the folder declares them.
const (
	// InitialBenefit is the annual pension at retirement, before any increase.
	InitialBenefit = "initial_benefit"
	// MemberRetirementDate is, on a beneficiary's row, the day that the member retired.
	MemberRetirementDate = "member_retirement_date"
)
