package pipeline

import (
	"context"
	"io/fs"
	"os"

	"github.com/annuary/annuary/pipeline/internal/diag"
	"github.com/annuary/annuary/pipeline/internal/output"
	"github.com/annuary/annuary/pipeline/internal/synth"
)

// synthRecord lists the censuses that were generated, so that they alone can be replaced.
const synthRecord = "census/.synth"

// Synth writes into dir a synthetic census that fits the summary tables in the folder tables, for this
// year and last or for the years of their experience. Scale multiplies the membership. It returns the paths
// that it wrote. It replaces a census that it wrote before and that nobody has changed, and no other file.
func Synth(ctx context.Context, tables, dir string, scale int) (_ []string, err error) {
	defer diag.Itemize(&err)
	files, err := synthesize(os.DirFS(tables), scale)
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, files, synthRecord)
}

// SynthFullSize is Synth with a row for each member, even where the tables ask for weighted rows.
func SynthFullSize(ctx context.Context, tables, dir string) (_ []string, err error) {
	defer diag.Itemize(&err)
	files, err := censusFiles(synth.FullSize(os.DirFS(tables)))
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, files, synthRecord)
}

// SynthNextYear writes into dir the census of the members that Synth makes, a year later. It returns
// the paths that it wrote.
func SynthNextYear(ctx context.Context, tables, dir string) (_ []string, err error) {
	defer diag.Itemize(&err)
	file, err := synth.NextYear(os.DirFS(tables))
	if err != nil {
		return nil, err
	}
	return output.Renew(ctx, dir, []output.File{output.File(file)}, synthRecord)
}

func synthesize(tables fs.FS, scale int) ([]output.File, error) {
	return censusFiles(synth.Generate(tables, scale))
}

func censusFiles(generated []synth.File, err error) ([]output.File, error) {
	var files []output.File
	for _, file := range generated {
		files = append(files, output.File(file))
	}
	return files, err
}
