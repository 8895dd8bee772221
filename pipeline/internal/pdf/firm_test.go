package pdf

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"strings"
	"testing"

	"codeberg.org/go-fonts/liberation/liberationserifbold"
	"codeberg.org/go-fonts/liberation/liberationserifregular"
	"golang.org/x/image/font/gofont/goregular"

	"github.com/annuary/annuary/pipeline/internal/document"
)

func grey(t *testing.T, level byte) []byte {
	t.Helper()
	drawn := image.NewGray(image.Rect(0, 0, 40, 10))
	drawn.Pix[0] = level
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, drawn); err != nil {
		t.Fatal(err)
	}
	return encoded.Bytes()
}

// firmsLetter has all that a firm can add, in a font that lacks one of its letters.
func firmsLetter(t *testing.T) *document.Document {
	d := report(
		&document.Paragraph{Number: 1, Spans: []document.Span{{Text: "Dear Ms. Nguyễn,"}}},
		&document.Paragraph{Bullet: true, Inner: true, Spans: []document.Span{{Text: "Under"}}},
		&document.Paragraph{Number: 2, Spans: []document.Span{{Text: "Read "}, {Text: "our page", URL: "https://a.example/(1)", Bold: true}}},
		&document.Picture{Image: grey(t, 1), Alt: "Our office"},
		&document.Signatures{Signers: []document.Signer{{Name: "Ada Quill", Signature: grey(t, 2)}, {Name: "Ben Ledger", Signature: grey(t, 3)}}},
	)
	d.Sections[0].Front = true
	d.Firm = document.Firm{
		Name: "Quill & Ledger", Address: []string{"1 Example Street"}, Logo: grey(t, 4),
		Typeface: &document.Typeface{Files: [4][]byte{goregular.TTF, liberationserifbold.TTF, goregular.TTF, goregular.TTF}},
	}
	return d
}

func TestAFirmsLetterIsTagged(t *testing.T) {
	root := readTags(t, firmsLetter(t)).root
	var described []string
	for _, figure := range root.all("Figure") {
		described = append(described, textEntry(figure.dictionary, "Alt"))
	}
	expect(t, strings.Join(described, "; "), "Logo of Quill & Ledger; Logo of Quill & Ledger; Our office; Signature of Ada Quill; Signature of Ben Ledger")
	list := root.all("L")[0]
	expect(t, list, "L[LI[Lbl[1.]LBody[P[Dear Ms. Nguyễn,]L[LI[Lbl[•]LBody[P[Under]]]]]]LI[Lbl[2.]LBody[P[Read Link[our page]]]]]")
	if link := fmt.Sprint(list.all("OBJR")[0].dictionary); !strings.Contains(list.dictionary, "/Decimal") || !strings.Contains(link, fmt.Sprintf("/URI<%X>", "https://a.example/(1)")) {
		t.Errorf("the list is %s, and its link %s", list.dictionary, link)
	}
}

func TestPicturesOfOneSizeRepeatAndADraftHasNoSignature(t *testing.T) {
	d := firmsLetter(t)
	first, err := Render(d)
	if err != nil || len(first.Warnings) != 1 || !strings.Contains(first.Warnings[0], `the firm's regular font has no "ễ"`) {
		t.Fatalf("got %v, %v", first.Warnings, err)
	}
	for range 3 {
		if again, _ := Render(d); !bytes.Equal(again.Bytes, first.Bytes) {
			t.Fatal("the same letter gives other bytes")
		}
	}
	d.Draft = true
	draft, _ := Render(d)
	if images := []byte("/Subtype /Image"); bytes.Count(first.Bytes, images) != 5 || bytes.Count(draft.Bytes, images) != 3 {
		t.Errorf("the final letter has %d pictures, and the draft %d", bytes.Count(first.Bytes, images), bytes.Count(draft.Bytes, images))
	}
}

func TestCheckFont(t *testing.T) {
	if font, err := CheckFont(liberationserifbold.TTF); err != nil || font != (Font{Family: "Liberation Serif", Bold: true}) {
		t.Errorf("got %+v, %v", font, err)
	}
	whole := liberationserifregular.TTF
	restricted := bytes.Clone(whole)
	binary.BigEndian.PutUint16(fontTable(restricted, "OS/2")[8:], 2)
	for want, file := range map[string][]byte{
		"not to be embedded": restricted, "is damaged": whole[:len(whole)/2], "not a TrueType": {}, "collection": []byte("ttcf"),
		"variable font": bytes.Replace(whole, []byte("gasp"), []byte("fvar"), 1),
	} {
		if _, err := CheckFont(file); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
