//go:build !linux && !darwin

package output

import "errors"

const canExchange = false

func exchange(_, _ string) error { return errors.ErrUnsupported }
