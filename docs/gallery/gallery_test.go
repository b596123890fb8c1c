// Package gallery_test keeps docs/gallery.md true, and draws its pictures.
package gallery_test

import (
	"bytes"
	"flag"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"golang.org/x/image/draw"

	"optreport/experiments"
	"optreport/report"
)

var update = flag.Bool("update", false, "redraw the pictures")

const (
	shrink      = 2.5 // from the 300 dpi of an exported figure to the size of a web page
	maxPictures = 1_500_000
)

// An example is a snippet of the page, and the name of the picture below it.
type example struct{ name, source string }

// entries holds the parts of a study that a snippet may have, each by name.
type entries struct {
	Problems, Experiments, Figures map[string]any
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return data
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func examples(t *testing.T) []example {
	t.Helper()
	page := strings.ReplaceAll(string(read(t, "../gallery.md")), "\r\n", "\n")
	pattern := regexp.MustCompile("```yaml\n([^`]*)```\n\n" + `!\[[^\]]+\]\(gallery/([\w-]+)\.png\)`)
	var all []example
	for _, match := range pattern.FindAllStringSubmatch(page, -1) {
		all = append(all, example{name: match[2], source: match[1]})
	}
	if snippets := strings.Count(page, "```yaml"); len(all) != snippets {
		t.Fatalf("only %d of the %d snippets are followed by a picture", len(all), snippets)
	}
	return all
}

func TestSnippetsAgreeWithTheStudyFile(t *testing.T) {
	var file, page entries
	must(t, yaml.Unmarshal(read(t, "gallery.yaml"), &file))
	for _, e := range examples(t) {
		must(t, yaml.Unmarshal([]byte(e.source), &page)) // adds to the maps
	}
	compare := func(noun string, inFile, onPage map[string]any) {
		for name, entry := range onPage {
			if !reflect.DeepEqual(entry, inFile[name]) {
				t.Errorf("the %s %s is %v on the page, and %v in gallery.yaml", noun, name, entry, inFile[name])
			}
		}
		for name := range inFile {
			if onPage[name] == nil {
				t.Errorf("the page does not show the %s %s", noun, name)
			}
		}
	}
	compare("problem", file.Problems, page.Problems)
	compare("experiment", file.Experiments, page.Experiments)
	compare("figure", file.Figures, page.Figures)
}

func TestEveryKindOfFigureIsShown(t *testing.T) {
	study, err := experiments.Load("gallery.yaml", experiments.LoadOptions{})
	must(t, err)
	var kinds []string
	for _, section := range experiments.KeySections() {
		for _, key := range section.Keys {
			if section.Name == "figures" && key.Name == "type" {
				kinds = strings.Split(strings.TrimPrefix(key.Accepts, "one of "), ", ")
			}
		}
	}
	if len(kinds) == 0 {
		t.Fatal("the reference lists no kinds of figure")
	}
	for _, figure := range study.Figures {
		kinds = slices.DeleteFunc(kinds, func(kind string) bool { return kind == figure.Type })
	}
	if len(kinds) > 0 {
		t.Errorf("the gallery lacks %v", kinds)
	}
}

func TestSnippetsBuildTheirPictures(t *testing.T) {
	size := 0
	for _, e := range examples(t) {
		t.Run(e.name, func(t *testing.T) {
			figure := build(t, e)
			if *update {
				must(t, os.WriteFile(e.name+".png", shrunk(t, figure), 0o600))
			}
			size += len(read(t, e.name+".png"))
		})
	}
	if size > maxPictures {
		t.Errorf("the pictures take %d bytes, past the limit of %d", size, maxPictures)
	}
}

// build runs a snippet as a study of its own, and returns its figure as PNG.
func build(t *testing.T, e example) []byte {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "try.yaml")
	must(t, os.WriteFile(path, []byte(e.source), 0o600))
	study, err := experiments.Load(path, experiments.LoadOptions{})
	must(t, err)
	_, err = report.Build(t.Context(), []*experiments.Study{study}, report.Options{
		Out: dir, Formats: []string{"png"}, NoTimes: true, Strict: true,
		OnWarning: func(d experiments.Diagnostic) { t.Error(d) },
	})
	must(t, err)
	return read(t, filepath.Join(dir, "try", "figures", e.name+".png"))
}

// shrunk scales a picture down, and gives it a white margin for pages with a dark background.
func shrunk(t *testing.T, data []byte) []byte {
	t.Helper()
	large, err := png.Decode(bytes.NewReader(data))
	must(t, err)
	const margin = 8
	size := large.Bounds().Size()
	small := image.NewRGBA(image.Rect(0, 0, int(float64(size.X)/shrink)+2*margin, int(float64(size.Y)/shrink)+2*margin))
	draw.Draw(small, small.Bounds(), image.White, image.Point{}, draw.Src)
	draw.CatmullRom.Scale(small, small.Bounds().Inset(margin), large, large.Bounds(), draw.Over, nil)
	var out bytes.Buffer
	must(t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&out, small))
	return out.Bytes()
}
