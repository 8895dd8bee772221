package pdf

import "io"

// CheckLogo lets a bad logo be reported with the other faults of the input.
func CheckLogo(data []byte) error {
	if len(data) == 0 {
		return io.ErrUnexpectedEOF
	}
	_, err := readLogo(data)
	return err
}
