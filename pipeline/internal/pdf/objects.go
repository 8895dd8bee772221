package pdf

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"unicode/utf16"

	"github.com/klauspost/compress/zlib"
)

// file is a PDF as its numbered objects. fpdf cannot write tags, so its output is taken apart, added
// to, and put together again.
type file struct {
	objects       [][]byte // by number; there is no object 0
	drawn         int      // how many of them are fpdf's
	catalog, info int
	zip           deflater
}

var (
	errUnknownLayout = errors.New("the drawn pages are not laid out as expected, so they cannot be tagged")

	trailerPattern = regexp.MustCompile(`/Size (\d+)\n/Root (\d+) 0 R\n/Info (\d+) 0 R\n>>\nstartxref\n(\d+)\n%%EOF\n$`)
)

// takeApart reads what fpdf wrote, by its table of offsets. It is no general reader of PDF.
func takeApart(data []byte) (*file, error) {
	const entryLength, trailerLength = 20, 200
	found := trailerPattern.FindSubmatch(data[max(len(data)-trailerLength, 0):])
	if found == nil {
		return nil, errUnknownLayout
	}
	size, table := digits(found[1]), digits(found[4])
	f := &file{objects: make([][]byte, size), drawn: size, catalog: digits(found[2]), info: digits(found[3])}
	entries, ok := bytes.CutPrefix(data[min(table, len(data)):], fmt.Appendf(nil, "xref\n0 %d\n", size))
	if !ok || len(entries) < size*entryLength || max(f.catalog, f.info) >= size {
		return nil, errUnknownLayout
	}
	starts := make([]int, size)
	for n := 1; n < size; n++ {
		starts[n] = min(digits(entries[n*entryLength:][:10]), table)
	}
	ends := append(slices.Sorted(slices.Values(starts)), table)
	for n := 1; n < size; n++ {
		i, _ := slices.BinarySearch(ends, starts[n])
		body, opened := bytes.CutPrefix(data[starts[n]:ends[i+1]], fmt.Appendf(nil, "%d 0 obj\n", n))
		body, closed := bytes.CutSuffix(body, []byte("\nendobj\n"))
		if !opened || !closed {
			return nil, errUnknownLayout
		}
		f.objects[n] = body
	}
	return f, nil
}

func digits(text []byte) int {
	n, _ := strconv.Atoi(string(text))
	return n
}

// starting lists the objects that begin with some text.
func (f *file) starting(prefix string) []int {
	var numbers []int
	for n, body := range f.objects {
		if bytes.HasPrefix(body, []byte(prefix)) {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// add numbers a new object, whose body may be filled in later.
func (f *file) add(body []byte) int {
	f.objects = append(f.objects, body)
	return len(f.objects) - 1
}

// extend adds entries to an object that is a dictionary.
func (f *file) extend(n int, entries string) {
	f.objects[n] = slices.Concat(bytes.TrimSuffix(f.objects[n], []byte(">>")), []byte("\n"+entries+">>"))
}

const endOfStream = "\nendstream"

func stream(entries string, data []byte) []byte {
	return fmt.Appendf(nil, "<<%s/Length %d>>\nstream\n%s%s", entries, len(data), data, endOfStream)
}

// deflater makes compressed streams. Its writes are to memory, and cannot fail.
type deflater struct{ zip *zlib.Writer }

func (d *deflater) stream(entries string, data []byte) []byte {
	var packed bytes.Buffer
	if d.zip == nil {
		d.zip, _ = zlib.NewWriterLevel(&packed, zlib.BestSpeed)
	}
	d.zip.Reset(&packed)
	_, _ = d.zip.Write(data)
	_ = d.zip.Close()
	return stream(entries+"/Filter/FlateDecode", packed.Bytes())
}

// compressPages compresses what is drawn on each page, which is the object after it.
func (f *file) compressPages() error {
	for _, page := range f.starting("<</Type /Page\n") {
		head, drawn, _ := bytes.Cut(f.objects[min(page+1, f.drawn-1)], []byte(">>\nstream\n"))
		drawn, closed := bytes.CutSuffix(drawn, []byte(endOfStream))
		if !closed || string(head) != "<</Length "+strconv.Itoa(len(drawn)) {
			return errUnknownLayout
		}
		f.objects[page+1] = f.zip.stream("", drawn)
	}
	return nil
}

// assemble writes the file. There is a new object for every cell of every table, so the new ones go
// into compressed object streams, and the table of offsets is a stream too.
func (f *file) assemble() []byte {
	const perStream = 500
	const inFile, inStream = 1, 2
	type place struct{ kind, at, index int }
	places, zip := make([]place, len(f.objects)), &f.zip
	places[0].index = 0xFFFF
	out := []byte("%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")
	put := func(n int, body []byte) place {
		p := place{kind: inFile, at: len(out)}
		out = append(append(fmt.Appendf(out, "%d 0 obj\n", n), body...), "\nendobj\n"...)
		return p
	}
	var small []int
	for n := 1; n < len(f.objects); n++ {
		if n < f.drawn || bytes.HasSuffix(f.objects[n], []byte(endOfStream)) {
			places[n] = put(n, f.objects[n])
		} else {
			small = append(small, n)
		}
	}
	var index, bodies []byte
	for numbers := range slices.Chunk(small, perStream) {
		index, bodies = index[:0], bodies[:0]
		for i, n := range numbers {
			places[n] = place{inStream, len(places), i}
			index = appendNumber(appendNumber(index, n), len(bodies))
			bodies = append(append(bodies, f.objects[n]...), '\n')
		}
		entries := fmt.Sprintf("/Type/ObjStm/N %d/First %d", len(numbers), len(index))
		places = append(places, put(len(places), zip.stream(entries, append(index, bodies...))))
	}

	start, digest := len(out), sha256.Sum256(out)
	places = append(places, place{kind: inFile, at: start})
	var table []byte
	for _, p := range places {
		table = binary.BigEndian.AppendUint32(append(table, byte(p.kind)), uint32(p.at))
		table = binary.BigEndian.AppendUint16(table, uint16(p.index))
	}
	entries := fmt.Sprintf("/Type/XRef/W[1 4 2]/Size %d/Root %d 0 R/Info %d 0 R/ID[<%x><%[4]x>]", len(places), f.catalog, f.info, digest[:16])
	put(len(places)-1, zip.stream(entries, table))
	return fmt.Appendf(out, "startxref\n%d\n%%%%EOF\n", start)
}

func appendNumber(b []byte, n int) []byte { return append(strconv.AppendInt(b, int64(n), 10), ' ') }

func appendReference(b []byte, n int) []byte { return append(appendNumber(b, n), "0 R "...) }

// textString is text as a PDF string, in UTF-16.
func textString(text string) string {
	encoded := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return fmt.Sprintf("<%X>", encoded)
}
