package diag

import "strings"

// FirmDir stands for the firm's folder in a file's name, so that no report holds a machine's path.
const FirmDir = "(firm)"

// InFirm reports whether a position is in the firm's folder. What is there serves every client, so
// one report may rightly have no use for it.
func InFirm(at Position) bool { return strings.HasPrefix(at.File, FirmDir+"/") }
