package pdf

import (
	"bytes"
	"fmt"
	"image"
	_ "image/jpeg" // a logo may be one
	"image/png"
	"io"

	"golang.org/x/image/draw"
)

// logo is a plain 8-bit PNG, whatever was given: fpdf refuses interlaced and 16-bit ones.
type logo struct {
	png           []byte
	width, height float64 // as printed
}

func readLogo(data []byte) (*logo, error) {
	if len(data) == 0 {
		return nil, nil
	}
	const (
		mostPixels     = 40_000_000
		pixelsPerPoint = 6
		unreadable     = "the firm's logo is not a readable PNG or JPEG image (%w); save it again in one of those formats"
	)
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf(unreadable, err)
	}
	if config.Width < 1 || config.Height < 1 || config.Width > mostPixels/config.Height {
		return nil, fmt.Errorf("the firm's logo is %d by %d pixels; save it about 1,000 pixels wide", config.Width, config.Height)
	}
	source, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf(unreadable, err)
	}
	width, height := float64(config.Width), float64(config.Height)
	scale := min(logoWidth/width, logoHeight/height)
	shrink := min(1, scale*pixelsPerPoint)
	flat := image.NewRGBA(image.Rect(0, 0, max(1, int(width*shrink)), max(1, int(height*shrink))))
	draw.Draw(flat, flat.Bounds(), image.White, image.Point{}, draw.Src)
	draw.BiLinear.Scale(flat, flat.Bounds(), source, source.Bounds(), draw.Over, nil)
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, flat); err != nil {
		return nil, fmt.Errorf(unreadable, err)
	}
	return &logo{png: encoded.Bytes(), width: width * scale, height: height * scale}, nil
}

// CheckLogo lets a bad logo be reported with the other faults of the input.
func CheckLogo(data []byte) error {
	if len(data) == 0 {
		return io.ErrUnexpectedEOF
	}
	_, err := readLogo(data)
	return err
}
