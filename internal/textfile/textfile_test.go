package textfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEveryEncodingAndLineEnd(t *testing.T) {
	const want = "title: Café – “x²”\nf: 2·x1\n"
	for name, e := range map[string]encoding.Encoding{
		"UTF-8":             unicode.UTF8,
		"UTF-8, marked":     unicode.UTF8BOM,
		"UTF-16 LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16 BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16 LE":         unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16 BE":         unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32 LE, marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32 BE, marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := Decode([]byte(data)); got != want || err != nil {
				t.Errorf("%s with %q: %q, %v", name, end, got, err)
			}
		}
	}
}

func TestCleaning(t *testing.T) {
	for data, want := range map[string]string{"": "", "Cafe\u0301": "Café", "a\n\ufeffb\n\x1a": "a\nb\n"} {
		if got, err := Decode([]byte(data)); got != want || err != nil {
			t.Errorf("%q: %q, %v", data, got, err)
		}
	}
}

func TestErrors(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04....":           ".xlsx",
		"\x93NUMPY\x01":            ".npy",
		"\xff\xfea\x00b":           "ends within a character",
		"Café\nna\xefve":           "line 2 is not UTF-8",
		"first line\nsecond\x00 x": "line 2 holds a zero byte",
	} {
		if _, err := Decode([]byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", data, err, want)
		}
	}
}
