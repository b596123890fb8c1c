package main

import (
	"maps"
	"os"
	"strings"
	"testing"
)

// sweepOver returns a study whose runs are quick up to n = 100, and take hours at n = 100000.
func sweepOver(sizes string) string {
	return "problem: chained-rosenbrock\nstart: near\nmax_iter: 1e7\ntol: 0.1\nfigures: none\n" +
		"experiments:\n  quick: {n: [" + sizes + "], method: newton}\n"
}

const endless = "  endless: {n: 100000, start: far, tol: 0, line_search: fixed, alpha0: 1e-9}\n"

func TestAStoppedSweepKeepsItsOutputsAndResumes(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Kill, os.Interrupt} {
		t.Run(signal.String(), func(t *testing.T) {
			d := newDesk(t)
			d.save("hw.yaml", sweepOver("2"))
			d.report("hw.yaml")
			before := d.outputs("out")

			d.save("hw.yaml", sweepOver("2, 3, 4")+endless)
			p := d.start("hw.yaml", "--jobs", "2")
			p.await("the quick runs", func() bool { return len(d.cacheEntries()) == 3 })
			status := p.end(signal)
			if signal == os.Interrupt && (status != exitFailed || !strings.Contains(p.printed(), "report: interrupted")) {
				t.Errorf("exit status %d after\n%s", status, p.printed())
			}
			if changed := differences(before, d.outputs("out")); len(changed) > 0 {
				t.Errorf("these changed: %v", changed)
			}

			d.save("hw.yaml", sweepOver("2, 3, 4, 5"))
			if output := d.report("hw.yaml"); !strings.Contains(output, "1 computed, 3 from the cache") {
				t.Errorf("got\n%s", output)
			}
		})
	}
}

func TestABuildKilledWhileItWritesLeavesWholeFiles(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.save("hw.yaml", "problem: rosenbrock\nstart: far\nfigures: {errors: {type: convergence}}\n")
	args := []string{"hw.yaml", "--no-times", "--no-cache"} // so that every file is written again, with the same bytes
	d.report(args...)
	before := d.outputs("out")

	halfWritten := func() bool { return len(d.glob("out/.optreport-tmp-*")) > 0 }
	for attempt := 0; !halfWritten(); attempt++ {
		if attempt == 50 {
			t.Fatal("no kill came during a write")
		}
		p := d.start(args...)
		p.await("a write", func() bool { return halfWritten() || p.hasEnded() })
		_ = p.Kill() // it may have ended
		<-p.ended
	}
	after := d.outputs("out")
	maps.DeleteFunc(after, func(name, _ string) bool { return strings.HasPrefix(name, ".optreport-tmp-") })
	if changed := differences(before, after); len(changed) > 0 {
		t.Errorf("these changed: %v", changed)
	}
}

func TestADamagedCacheIsMadeAgain(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.save("hw.yaml", strings.Replace(sweepOver("2, 3, 4, 5"), "none", "{errors: {type: convergence}}", 1))
	args := []string{"hw.yaml", "--no-times", "--formats", "svg"}
	d.report(args...)
	before := d.outputs("out")

	flip := func(b []byte) []byte { b[len(b)/2] ^= 1; return b }
	damage := func(name string, how func([]byte) []byte) {
		content, err := os.ReadFile(name)
		d.must(err)
		d.must(os.WriteFile(name, how(content), 0o666))
	}
	runs := d.cacheEntries()
	damage(runs[0], flip)
	damage(runs[1], func(b []byte) []byte { return b[:len(b)/2] })
	damage(runs[2], func([]byte) []byte { return nil })
	drawings := d.glob("out/.cache/figures/hw/[^.]*")
	if len(drawings) != 1 {
		t.Fatalf("the cached drawings are %v", drawings)
	}
	damage(drawings[0], flip)
	damage(d.path("out/hw/figures/errors.svg"), flip)

	if output := d.report(args...); !strings.Contains(output, "3 computed, 1 from the cache") {
		t.Errorf("got\n%s", output)
	}
	if changed := differences(before, d.outputs("out")); len(changed) > 0 {
		t.Errorf("these changed: %v", changed)
	}
}

func TestBuildsShareACacheAtOnce(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.save("hw.yaml", sweepOver("2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 50, 100"))
	args := []string{"hw.yaml", "--no-times", "--strict", "--cache", "shared", "--out"}
	for _, p := range []*process{d.start(append(args, "a")...), d.start(append(args, "a")...), d.start(append(args, "b")...)} {
		if <-p.ended; p.status != exitBuilt {
			t.Fatalf("exit status %d after\n%s", p.status, p.printed())
		}
	}
	if output := d.report(append(args, "c")...); !strings.Contains(output, "0 computed, 12 from the cache") {
		t.Errorf("got\n%s", output)
	}
	for _, dir := range []string{"a", "b"} {
		if changed := differences(d.outputs(dir), d.outputs("c")); len(changed) > 0 {
			t.Errorf("these differ in %s: %v", dir, changed)
		}
	}
}
