package console

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf8"

	"optreport/experiments"
)

func TestAnnotations(t *testing.T) {
	for want, d := range map[string]experiments.Diagnostic{
		"::error::100%25 full":        {Message: "100% full"},
		"::warning file=a.yaml::a  b": {Position: experiments.Position{File: "a.yaml"}, Message: "a\r\nb", Warning: true},
		"::error file=a%3A%3Ab%2C%25.md,line=3,col=4::x: y, z%0Ahint: w": {
			Position: experiments.Position{File: "a::b,%.md", Line: 3, Column: 4}, Message: "x: y, z", Hint: "w",
		},
	} {
		if got := new(actions).annotation(d); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAQuotedLineIsNoWorkflowCommand(t *testing.T) {
	t.Setenv("GITHUB_ACTIONS", "true")
	var stdout, stderr strings.Builder
	c := New(&stdout, &stderr)
	c.Diagnose(experiments.Diagnostic{Position: experiments.Position{File: "a.md", Line: 1}, Message: "m", SourceLine: "::notice::a ##[group]"})
	if got, want := stderr.String(), "a.md:1: m\n    : :notice::a ## [group]\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALogGetsFewPlainLines(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		update, stop := New(&log, &log).Track()
		time.Sleep(time.Second + tick/2)
		for done := 1; done <= 1000; done++ {
			update(experiments.Progress{Done: done, Total: 1000, Fraction: float64(done) / 1000})
			time.Sleep(10 * time.Millisecond)
		}
		time.Sleep(70 * time.Second)
		stop()
		want := " 39%  394 of 1000 runs, 5s\n 89%  894 of 1000 runs, 10s\n100%  writing, 15s\n100%  writing, 1m15s\n"
		if log.String() != want {
			t.Errorf("got\n%swant\n%s", &log, want)
		}
	})
}

// screen returns the lines that a terminal shows after this output.
func screen(output string) []string {
	var lines []string
	for line := range strings.SplitSeq(output, "\n") {
		var shown []rune
		for pass := range strings.SplitSeq(line, "\r") {
			shown = append([]rune(pass), shown[min(utf8.RuneCountInString(pass), len(shown)):]...)
		}
		lines = append(lines, strings.TrimRight(string(shown), " "))
	}
	return lines
}

func TestTheBarMakesWayForMessages(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var terminal strings.Builder
		c := &Console{stdout: &terminal, stderr: &terminal, terminal: true}
		update, stop := c.Track()
		update(experiments.Progress{Done: 3, Total: 8, Fraction: 0.625})
		time.Sleep(time.Second + tick/2)
		c.Say("Wrote a.pdf")
		time.Sleep(time.Second)
		c.mu.Lock()
		lines := screen(terminal.String())
		c.mu.Unlock()
		if len(lines) != 2 || lines[0] != "Wrote a.pdf" || !strings.Contains(lines[1], "50%") || !strings.HasSuffix(lines[1], "3 of 8 runs, 2s") {
			t.Errorf("the screen shows %q", lines)
		}
		stop()
		if lines := screen(terminal.String()); lines[1] != "" {
			t.Errorf("the bar is left as %q", lines[1])
		}
	})
}
