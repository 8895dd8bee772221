package sections

// For the tests that run the parts in another order.
var (
	Parts          = parts
	CalculateParts = calculate
)
