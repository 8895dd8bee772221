package picture

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
)

// orientation reads the Exif tag by which a camera says how it was held. It is 1 for an upright image.
func orientation(data []byte) int {
	const tagID, entryLength = 0x0112, 12
	_, tiff, _ := bytes.Cut(data[:min(len(data), 1<<17)], []byte("Exif\x00\x00"))
	if len(tiff) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	start := int64(order.Uint32(tiff[4:]))
	if start+2 > int64(len(tiff)) {
		return 1
	}
	entries := tiff[start+2:]
	for i := range min(int(order.Uint16(tiff[start:])), len(entries)/entryLength) {
		if entry := entries[i*entryLength:]; order.Uint16(entry) == tagID {
			return int(order.Uint16(entry[8:]))
		}
	}
	return 1
}

// turned is an image as it is meant to be seen.
type turned struct {
	image.Image
	transposed, flipX, flipY bool
}

func upright(stored image.Image, orientation int) image.Image {
	if orientation < 2 || orientation > 8 {
		return stored
	}
	o := orientation
	return turned{stored, o >= 5, o == 2 || o == 3 || o == 7 || o == 8, o == 3 || o == 4 || o == 6 || o == 7}
}

func (t turned) Bounds() image.Rectangle {
	size := t.Image.Bounds().Size()
	if t.transposed {
		size.X, size.Y = size.Y, size.X
	}
	return image.Rectangle{Max: size}
}

func (t turned) At(x, y int) color.Color {
	size := t.Image.Bounds().Size()
	if t.transposed {
		x, y = y, x
	}
	if t.flipX {
		x = size.X - 1 - x
	}
	if t.flipY {
		y = size.Y - 1 - y
	}
	return t.Image.At(x, y)
}

// RGBA64At makes it an image.RGBA64Image, which is all that the scalers take.
func (t turned) RGBA64At(x, y int) color.RGBA64 {
	r, g, b, a := t.At(x, y).RGBA()
	return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: uint16(a)}
}
