// Package picture reads a user's PNG or JPEG image, and gives it in a form that every renderer can embed.
package picture

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"image/png"
	"math"

	"golang.org/x/image/draw"
)

// Format is how an image is encoded.
type Format string

// The formats.
const (
	PNG  Format = "png"
	JPEG Format = "jpeg"
)

// Picture is an image, the right way up.
type Picture struct {
	pixels image.Image
	format Format
}

const mostPixels = 40_000_000

var errUnreadable = errors.New("is not a readable PNG or JPEG image")

// Read decodes an image. Its error goes on from the image's name.
func Read(data []byte) (*Picture, error) {
	config, format, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case err != nil || Format(format) != PNG && Format(format) != JPEG:
		return nil, errUnreadable
	case config.Width < 1 || config.Height < 1 || config.Width > mostPixels/config.Height:
		return nil, fmt.Errorf("is too large, at %d by %d pixels", config.Width, config.Height)
	}
	pixels, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, errUnreadable
	}
	return &Picture{upright(pixels, orientation(data)), Format(format)}, nil
}

// Size is in pixels.
func (p *Picture) Size() (width, height float64) {
	return float64(p.pixels.Bounds().Dx()), float64(p.pixels.Bounds().Dy())
}

// Plain is an image on white, with 8 bits to a colour and nothing of the camera's or editor's own.
type Plain struct {
	Data   []byte
	Format Format
	Pixels int // across
}

// Plain gives the picture at a width in pixels.
func (p *Picture) Plain(pixels int) (Plain, error) {
	width, height := p.Size()
	flat := image.NewRGBA(image.Rect(0, 0, pixels, max(1, int(math.Round(height*float64(pixels)/width)))))
	draw.Draw(flat, flat.Bounds(), image.White, image.Point{}, draw.Src)
	if flat.Bounds().Size() == p.pixels.Bounds().Size() {
		draw.Draw(flat, flat.Bounds(), p.pixels, p.pixels.Bounds().Min, draw.Over)
	} else {
		draw.BiLinear.Scale(flat, flat.Bounds(), p.pixels, p.pixels.Bounds(), draw.Over, nil)
	}
	var encoded bytes.Buffer
	var err error
	if p.format == JPEG {
		err = jpeg.Encode(&encoded, flat, &jpeg.Options{Quality: 92})
	} else {
		err = png.Encode(&encoded, flat)
	}
	return Plain{encoded.Bytes(), p.format, pixels}, err
}
