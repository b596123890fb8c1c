package typeset

import "optreport/plotting/typeset/internal/display"

// Picture is a checked PNG or JPEG file.
type Picture struct {
	Width, Height int     // in pixels, upright
	DPI           float64 // 0 when the file does not say

	decoded *display.Picture
}

// NewPicture checks the contents of a PNG or JPEG file, and keeps data. A
// photograph is turned as its Exif orientation says.
func NewPicture(data []byte) (*Picture, error) {
	decoded, err := display.NewPicture(data)
	if err != nil {
		return nil, err
	}
	size := decoded.Image.Bounds().Size()
	if onItsSide := decoded.Upright.A == 0; onItsSide {
		size.X, size.Y = size.Y, size.X
	}
	return &Picture{Width: size.X, Height: size.Y, DPI: decoded.DPI, decoded: decoded}, nil
}
