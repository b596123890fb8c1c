package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"optreport/experiments"
)

const (
	wrote   = "Wrote "
	waiting = "Watching for changes"
)

// saveByRename saves as editors do that never write to the file itself.
func (d desk) saveByRename(name, text string) {
	d.Helper()
	d.save(name+".swap", text)
	d.must(os.Rename(d.path(name+".swap"), d.path(name)))
}

func TestWatchFollowsEveryFileAndOutlivesErrors(t *testing.T) {
	t.Parallel()
	const study = "f: dot(x - b, x - b)\ndata: {b: data/raw/b.csv}\nstart: [0, 0]\nfigures: none\ntext: hw.md\nstyle: look.yaml\n"
	d := newDesk(t)
	d.save("hw.md", "First words.\n")
	p := d.start("--watch", "hw.yaml")
	p.expect("cannot read hw.yaml", waiting)
	d.saveByRename("hw.yaml", study)
	p.expect("Changed: hw.yaml", "b.csv", waiting)
	d.saveByRename("data/raw/b.csv", "1\n2\n")
	p.expect("Changed: "+filepath.FromSlash("data/raw/b.csv"), "look.yaml", waiting)
	d.saveByRename("look.yaml", "paper: letter\n")
	p.expect("Changed: look.yaml", wrote, waiting)

	d.saveByRename("data/raw/b.csv", "1\n7\n")
	p.expect("1 computed", wrote, waiting)
	if results := d.read("out/hw/results.csv"); !strings.Contains(results, ",1,7,") {
		t.Errorf("the results are\n%s", results)
	}

	good := d.read("out/hw.pdf")
	d.saveByRename("hw.md", "{{< tabel >}}\n")
	p.expect("Changed: hw.md", "hw.md:1:", waiting)
	if d.read("out/hw.pdf") != good {
		t.Error("an error changed the PDF")
	}
	d.saveByRename("hw.md", "Second words.\n")
	p.expect("Changed: hw.md", "0 computed", wrote, waiting)

	if status := p.end(os.Interrupt); status != exitBuilt || strings.Count(p.printed(), "Changed: ") != 6 {
		t.Errorf("exit status %d after\n%s", status, p.printed())
	}
}

func TestWatchAbandonsTheRunsOfAnEditedStudy(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.save("hw.yaml", sweepOver("2")+endless)
	p := d.start("--watch", "hw.yaml", "--jobs", "2")
	p.await("the quick run", func() bool { return len(d.cacheEntries()) == 1 })
	d.saveByRename("hw.yaml", sweepOver("2, 3"))
	p.expect("Changed: hw.yaml", "2 runs (1 computed, 1 from the cache)", waiting)
}

func TestWatchKeepsASaveDuringABuild(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.save("hw.yaml", "text: hw.md\n"+sweepOver("2")+strings.Replace(endless, "}", ", timeout: 0.5}", 1))
	d.save("hw.md", "First words.\n")
	p := d.start("--watch", "hw.yaml", "--jobs", "2")
	p.await("the quick run", func() bool { return len(d.cacheEntries()) == 1 })
	d.saveByRename("hw.md", "{{< tabel >}}\n")
	p.expect("Changed: hw.md", "hw.md:1:", waiting)
}

func TestTheBundledStudiesCanBeWatchedInTheCheckout(t *testing.T) {
	t.Chdir(filepath.Join("..", ".."))
	files, err := bundledFiles()
	if err != nil {
		t.Fatal(err)
	}
	var output strings.Builder
	if status := run(t.Context(), append([]string{"check", "--root", "."}, files...), &output, &output); status != exitBuilt {
		t.Errorf("exit status %d after\n%s", status, &output)
	}
	bundled, _ := experiments.Bundled()
	for _, study := range bundled {
		if onDisk, err := os.ReadFile(study.File); err != nil || string(onDisk) != study.Source {
			t.Errorf("%s is not what the program holds: %v", study.File, err)
		}
	}
}
