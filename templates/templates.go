// Package templates holds what the report says, and in what order: one file for each section.
// docs/templates.md describes the language.
package templates

import "embed"

// Files holds the built-in templates, as NAME.tmpl. Those in additions/ add to the others, at the
// points that they name.
//
//go:embed *.tmpl additions/*.tmpl
var Files embed.FS
