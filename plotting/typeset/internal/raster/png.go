package raster

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zlib"

	"optreport/internal/geom"
	"optreport/plotting/typeset/internal/display"
)

// MaxPixels is the limit on the size of an image.
const MaxPixels = 200_000_000

// workspace is the memory that one image needs, kept for the next.
type workspace struct {
	pix        []byte
	compressor *zlib.Writer
}

var workspaces = sync.Pool{New: func() any {
	z, _ := zlib.NewWriterLevel(nil, 2) // the level is valid
	return &workspace{compressor: z}
}}

// WritePNG paints l on white, and writes it with its resolution.
func WritePNG(w io.Writer, l display.List, dpi float64) error {
	if !(dpi > 0) {
		return fmt.Errorf("a resolution of %v dpi is not positive", dpi)
	}
	scale := dpi / 72
	across, down := max(1, math.Ceil(l.Width*scale-1e-6)), max(1, math.Ceil(l.Height*scale-1e-6))
	if !(across*down <= MaxPixels) {
		return fmt.Errorf("an image of %.0f × %.0f pixels is past the limit of %d million", across, down, MaxPixels/1_000_000)
	}
	width, height := int(across), int(down)
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	work.pix = slices.Grow(work.pix[:0], 3*width*height)[:3*width*height]
	newCanvas(work.pix, width, height, geom.Matrix{A: scale, D: -scale, F: l.Height * scale}).draw(l.Ops)

	const depth, rgb, perMetre = 8, 2, 1
	pair := func(a, b int) []byte {
		return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, uint32(a)), uint32(b))
	}
	density := int(math.Round(dpi / 0.0254))
	file := []byte("\x89PNG\r\n\x1a\n")
	file = appendChunk(file, "IHDR", append(pair(width, height), depth, rgb, 0, 0, 0))
	file = appendChunk(file, "pHYs", append(pair(density, density), perMetre))
	file = appendChunk(file, "IDAT", work.compress(3*width))
	_, err := w.Write(appendChunk(file, "IEND", nil))
	return err
}

func appendChunk(file []byte, kind string, data []byte) []byte {
	file = binary.BigEndian.AppendUint32(file, uint32(len(data)))
	start := len(file)
	file = append(append(file, kind...), data...)
	return binary.BigEndian.AppendUint32(file, crc32.ChecksumIEEE(file[start:]))
}

// compress stores each row as its difference from the row above, which is mostly zero in a figure.
func (w *workspace) compress(stride int) []byte {
	const filterUp = 2
	var out bytes.Buffer
	w.compressor.Reset(&out)
	above, filtered := make([]byte, stride), make([]byte, 1+stride)
	filtered[0] = filterUp
	for row := range slices.Chunk(w.pix, stride) {
		subtract(filtered[1:], row, above)
		_, _ = w.compressor.Write(filtered) // a bytes.Buffer takes everything
		above = row
	}
	_ = w.compressor.Close()
	return out.Bytes()
}

// subtract stores a − b byte by byte, eight at a time.
func subtract(dst, a, b []byte) {
	const high = 0x8080808080808080
	for len(dst) >= 8 && len(a) >= 8 && len(b) >= 8 {
		x, y := binary.LittleEndian.Uint64(a), binary.LittleEndian.Uint64(b)
		binary.LittleEndian.PutUint64(dst, ((x|high)-(y&^high))^((x^^y)&high))
		dst, a, b = dst[8:], a[8:], b[8:]
	}
	for i := range dst {
		dst[i] = a[i] - b[i]
	}
}
