package table

func openWorkbook(name, _ string, _ Spec) (*Sheet, error) {
	return nil, problem(name, 0, "workbooks are not read yet", "Save it as CSV UTF-8.")
}
