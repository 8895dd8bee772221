package picture

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"slices"
	"testing"
)

func TestAPhotographIsTurnedAsItsCameraSays(t *testing.T) {
	stored := image.NewGray(image.Rect(0, 0, 64, 32))
	draw.Draw(stored, image.Rect(0, 0, 16, 16), image.White, image.Point{}, draw.Src)
	var encoded bytes.Buffer
	if err := jpeg.Encode(&encoded, stored, nil); err != nil {
		t.Fatal(err)
	}
	// Exif gives the corner at which each orientation shows the first pixel stored.
	for orientation, corner := range map[byte]image.Point{1: {0, 0}, 2: {1, 0}, 3: {1, 1}, 4: {0, 1}, 5: {0, 0}, 6: {1, 0}, 7: {1, 1}, 8: {0, 1}} {
		exif := []byte("\xFF\xE1\x00\x22Exif\x00\x00MM\x00\x2A\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(orientation) + "\x00\x00\x00\x00\x00\x00")
		read, err := Read(slices.Concat(encoded.Bytes()[:2], exif, encoded.Bytes()[2:]))
		if err != nil {
			t.Fatal(err)
		}
		plain, _ := read.Plain(24)
		shown, err := jpeg.Decode(bytes.NewReader(plain.Data))
		if err != nil {
			t.Fatal(err)
		}
		size := shown.Bounds().Size()
		light, _, _, _ := color.GrayModel.Convert(shown.At(corner.X*(size.X-1), corner.Y*(size.Y-1))).RGBA()
		if light < 0xC000 || size.Y > size.X != (orientation >= 5) {
			t.Errorf("orientation %d gives a picture of %v, with %#x at its corner %v", orientation, size, light, corner)
		}
	}
}
