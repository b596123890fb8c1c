package pdf

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/klauspost/compress/zlib"
)

// file is fpdf's output, cut into objects so that two things it cannot write
// can be added: a font's own ToUnicode map, and images in a fixed order.
type file struct {
	header  []byte
	objects [][]byte // object n, without "obj" and "endobj", is at n-1
	roots   []byte   // the trailer's /Root and /Info
}

var errLayout = errors.New("fpdf's output is not laid out as expected")

func parseFile(data []byte) (*file, error) {
	const entrySize = 20
	table := bytes.LastIndex(data, []byte("\nxref\n")) + 1
	_, entries, _ := bytes.Cut(data[table:], []byte(" f \n"))
	entries, trailer, _ := bytes.Cut(entries, []byte("trailer"))
	first, last := bytes.Index(trailer, []byte("/Root")), bytes.Index(trailer, []byte(">>"))
	if first < 0 || last < first || len(entries) == 0 || len(entries)%entrySize != 0 {
		return nil, errLayout
	}
	var starts []int
	for entry := range slices.Chunk(entries, entrySize) {
		start, err := strconv.Atoi(string(entry[:10]))
		if err != nil || start >= table {
			return nil, errLayout
		}
		starts = append(starts, start)
	}
	bounds := append(slices.Sorted(slices.Values(starts)), table)
	f := &file{header: data[:bounds[0]], roots: trailer[first:last]}
	for _, start := range starts {
		i, _ := slices.BinarySearch(bounds, start)
		_, body, _ := bytes.Cut(data[start:bounds[i+1]], []byte("obj\n"))
		f.objects = append(f.objects, bytes.TrimSuffix(body, []byte("\nendobj\n")))
	}
	return f, nil
}

// find returns the number of the first object that begins with prefix, or 0.
func (f *file) find(prefix string) int {
	return 1 + slices.IndexFunc(f.objects, func(o []byte) bool { return bytes.HasPrefix(o, []byte(prefix)) })
}

// insert puts text after the first occurrence of marker in object n.
func (f *file) insert(n int, marker, text string) error {
	if n == 0 || !bytes.Contains(f.objects[n-1], []byte(marker)) {
		return errLayout
	}
	f.objects[n-1] = bytes.Replace(f.objects[n-1], []byte(marker), []byte(marker+text), 1)
	return nil
}

// addStream adds a stream with the given dictionary entries, and returns its number.
func (f *file) addStream(entries string, data []byte) int {
	f.objects = append(f.objects, stream(entries, data))
	return len(f.objects)
}

func stream(entries string, data []byte) []byte {
	return fmt.Appendf(nil, "<<%s /Length %d>>\nstream\n%s\nendstream", entries, len(data), data)
}

// compressPages deflates the content that follows each page. fpdf would allocate a new compressor for every one.
func (f *file) compressPages() {
	for i, o := range f.objects {
		if bytes.HasPrefix(o, []byte("<</Type /Page\n")) {
			_, content, _ := bytes.Cut(f.objects[i+1], []byte("stream\n"))
			f.objects[i+1] = stream("/Filter /FlateDecode", deflate(bytes.TrimSuffix(content, []byte("\nendstream"))))
		}
	}
}

func (f *file) bytes() []byte {
	out := slices.Clone(f.header)
	table := fmt.Appendf(nil, "xref\n0 %d\n0000000000 65535 f \n", len(f.objects)+1)
	for i, o := range f.objects {
		table = fmt.Appendf(table, "%010d 00000 n \n", len(out))
		out = append(append(fmt.Appendf(out, "%d 0 obj\n", i+1), o...), "\nendobj\n"...)
	}
	return fmt.Appendf(append(out, table...), "trailer\n<<\n/Size %d\n%s>>\nstartxref\n%d\n%%%%EOF\n", len(f.objects)+1, f.roots, len(out))
}

var compressors = sync.Pool{New: func() any {
	z, _ := zlib.NewWriterLevel(nil, 2) // the level is valid
	return z
}}

func deflate(data []byte) []byte {
	var out bytes.Buffer
	z := compressors.Get().(*zlib.Writer)
	defer compressors.Put(z)
	z.Reset(&out)
	_, _ = z.Write(data) // a bytes.Buffer takes everything
	_ = z.Close()
	return out.Bytes()
}
