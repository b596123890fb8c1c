package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// A desk is a user's folder, in which tests start the command as a process of its own.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T) desk { return desk{t, t.TempDir()} }

func (d desk) must(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d desk) path(name string) string { return filepath.Join(d.dir, name) }

func (d desk) save(name, text string) {
	d.Helper()
	d.must(os.MkdirAll(filepath.Dir(d.path(name)), 0o777))
	d.must(os.WriteFile(d.path(name), []byte(text), 0o666))
}

func (d desk) read(name string) string {
	d.Helper()
	content, err := os.ReadFile(d.path(name))
	d.must(err)
	return string(content)
}

func (d desk) glob(pattern string) []string {
	names, err := filepath.Glob(d.path(pattern))
	d.must(err)
	return names
}

func (d desk) cacheEntries() []string { return d.glob("out/.cache/runs/*.run") }

func (d desk) outputs(dir string) map[string]string {
	d.Helper()
	files, err := outputs(d.path(dir))
	d.must(err)
	return files
}

func (d desk) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(d.Context(), "report", args...)
	command.Dir = d.dir
	return command
}

// report runs the command, which must succeed, and returns all that it prints.
func (d desk) report(args ...string) string {
	d.Helper()
	output, err := d.command(args...).CombinedOutput()
	if err != nil {
		d.Fatalf("report %v: %v\n%s", args, err, output)
	}
	return string(output)
}

// A process is the command while it runs.
type process struct {
	desk
	*os.Process
	ended  chan struct{}
	status int // once it has ended

	mu     sync.Mutex
	output strings.Builder
	seen   int // how much of the output expect has passed
}

func (d desk) start(args ...string) *process {
	d.Helper()
	p := &process{desk: d, ended: make(chan struct{})}
	command := d.command(args...)
	command.Stdout, command.Stderr = p, p
	d.must(command.Start())
	p.Process = command.Process
	go func() {
		_ = command.Wait()
		p.status = command.ProcessState.ExitCode()
		close(p.ended)
	}()
	d.Cleanup(func() { <-p.ended }) // the test's context has killed it by then
	return p
}

func (p *process) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.Write(data)
}

func (p *process) printed() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.output.String()
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}

// await polls until the condition holds. Its deadline only keeps a broken test from hanging.
func (p *process) await(what string, holds func() bool) {
	p.Helper()
	for deadline := time.Now().Add(2 * time.Minute); ; time.Sleep(2 * time.Millisecond) {
		ended := p.hasEnded()
		if holds() {
			return
		}
		if ended || time.Now().After(deadline) {
			p.Fatalf("waited in vain for %s; it printed:\n%s", what, p.printed())
		}
	}
}

// expect waits for the process to print these texts, in order, after all that was expected before.
func (p *process) expect(texts ...string) {
	p.Helper()
	for _, text := range texts {
		p.await(text, func() bool {
			i := strings.Index(p.printed()[p.seen:], text)
			if i >= 0 {
				p.seen += i + len(text)
			}
			return i >= 0
		})
	}
}

// end sends a signal, and returns the exit status.
func (p *process) end(signal os.Signal) int {
	p.Helper()
	if err := p.Signal(signal); err != nil {
		p.Skip("cannot send the signal: ", err) // Windows has no way to send Ctrl-C
	}
	p.await("the end", p.hasEnded)
	return p.status
}
