package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

// amendments correct parts of the file, by name, that the library gives no way to set.
type amendments map[string]func([]byte) ([]byte, error)

const stylesPart = "xl/styles.xml"

// archive writes the file with the same bytes each time. The library lists its content types and
// its streamed sheets in the order of a map.
func (w *writer) archive(sheets []*sheet) ([]byte, error) {
	if types := w.file.ContentTypes; types != nil {
		sort.Slice(types.Defaults, func(i, j int) bool { return types.Defaults[i].Extension < types.Defaults[j].Extension })
	}
	parts, err := partsOf(w.file)
	if err != nil {
		return nil, err
	}
	z, err := newPacker()
	if err != nil {
		return nil, err
	}
	delete(parts, stylesPart)
	if err := errors.Join(parts.amend(w.amendments), w.packSheets(z, parts, sheets)); err != nil {
		return nil, err
	}
	// Only now have the rows named all their styles.
	styled, err := partsOf(w.file)
	if err != nil {
		return nil, err
	}
	parts[stylesPart] = styled[stylesPart]
	return z.finish(parts)
}

func (w *writer) packSheets(z *packer, empty parts, sheets []*sheet) error {
	for i, s := range sheets {
		name := fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)
		if empty[name] == nil {
			return fmt.Errorf("the file lacks %s", name)
		}
		if err := z.pack(name, func(out io.Writer) error { return w.withRows(s, empty[name].Bytes(), out) }); err != nil {
			return fmt.Errorf("sheet %s: %w", s.name, err)
		}
		delete(empty, name)
	}
	return nil
}

// parts is what the library writes, by name. It stands in for the library's archive.
type parts map[string]*bytes.Buffer

func partsOf(file *excelize.File) (parts, error) {
	p := parts{}
	file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return p })
	_, err := file.WriteToBuffer()
	return p, err
}

func (p parts) Create(name string) (io.Writer, error) {
	p[name] = new(bytes.Buffer)
	return p[name], nil
}

func (parts) AddFS(fs.FS) error { return errors.ErrUnsupported }
func (parts) Close() error      { return nil }

func (p parts) amend(with amendments) error {
	for _, name := range slices.Sorted(maps.Keys(with)) {
		if p[name] == nil {
			return fmt.Errorf("the file lacks %s", name)
		}
		amended, err := with[name](p[name].Bytes())
		if err != nil {
			return err
		}
		p[name] = bytes.NewBuffer(amended)
	}
	return nil
}

// packer compresses each part as it comes, and writes them in order of name.
type packer struct {
	compressor *flate.Writer
	packed     []*packedPart
}

type packedPart struct {
	zip.FileHeader
	compressor *flate.Writer
	compressed bytes.Buffer
}

func newPacker() (*packer, error) {
	compressor, err := flate.NewWriter(nil, flate.BestSpeed)
	return &packer{compressor: compressor}, err
}

func (z *packer) pack(name string, write func(io.Writer) error) error {
	const deflateVersion, firstDay = 20, 1<<5 | 1 // January 1, 1980
	part := &packedPart{compressor: z.compressor}
	part.FileHeader = zip.FileHeader{Name: name, Method: zip.Deflate, CreatorVersion: deflateVersion, ReaderVersion: deflateVersion}
	part.ModifiedDate = firstDay //nolint:staticcheck // a raw part takes its date from nowhere else
	z.compressor.Reset(&part.compressed)
	err := errors.Join(write(part), z.compressor.Close())
	part.CompressedSize64, z.packed = uint64(part.compressed.Len()), append(z.packed, part)
	return err
}

func (p *packedPart) Write(data []byte) (int, error) {
	p.CRC32 = crc32.Update(p.CRC32, crc32.IEEETable, data)
	p.UncompressedSize64 += uint64(len(data))
	return p.compressor.Write(data)
}

// finish adds the remaining parts, and gives the file.
func (z *packer) finish(rest parts) ([]byte, error) {
	for _, name := range slices.Sorted(maps.Keys(rest)) {
		if err := z.pack(name, func(out io.Writer) error { _, err := rest[name].WriteTo(out); return err }); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(z.packed, func(a, b *packedPart) int { return strings.Compare(a.Name, b.Name) })
	const headers = 200 // about, for each part
	size := 0
	for _, part := range z.packed {
		size += part.compressed.Len() + headers
	}
	file := bytes.NewBuffer(make([]byte, 0, size))
	w := zip.NewWriter(file)
	for _, part := range z.packed {
		out, err := w.CreateRaw(&part.FileHeader)
		if err != nil {
			return nil, err
		}
		if _, err := part.compressed.WriteTo(out); err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return file.Bytes(), err
}
