// Package docs holds the manual, so that the program can show it where there is no copy of the source.
package docs

import "embed"

// Files holds the pages, in Markdown, and their pictures. Their names may change between releases.
//
//go:embed *.md *.png
var Files embed.FS
