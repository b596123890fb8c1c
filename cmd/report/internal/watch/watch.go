// Package watch tells when files change.
//
// It watches folders, never the files themselves: a file may not exist yet, and many editors save by renaming a new
// file over the old one.
package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// settleTime lets an editor finish a save that takes several steps.
const settleTime = 60 * time.Millisecond

// A Watcher follows a set of files. It is safe for concurrent use.
type Watcher struct {
	events  *fsnotify.Watcher
	settled chan struct{}
	failed  chan error

	mu    sync.Mutex
	files map[string]*file // by the name that Follow was given
}

type file struct {
	path    string      // absolute, with symbolic links resolved
	info    fs.FileInfo // nil if it was missing
	written bool        // an event has named it, which a coarse clock could hide from info
}

// New returns a watcher that follows nothing yet.
func New() (*Watcher, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	w := &Watcher{events: events, settled: make(chan struct{}, 1), failed: make(chan error, 1), files: map[string]*file{}}
	go w.listen()
	return w, nil
}

// Close ends the watching.
func (w *Watcher) Close() error { return w.events.Close() }

// Follow notes the present state of a file, which need not exist. Call it before reading the file, so that no change
// can fall between the two.
func (w *Watcher) Follow(name string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.files[name] == nil {
		w.watchFolders(name)
		info, _ := os.Stat(name)
		w.files[name] = &file{path: resolve(name), info: info}
	}
}

// Forget stops following every file.
func (w *Watcher) Forget() {
	w.mu.Lock()
	defer w.mu.Unlock()
	clear(w.files)
}

// Settled receives a value shortly after something has happened near the files. Changed tells whether it matters.
func (w *Watcher) Settled() <-chan struct{} { return w.settled }

// Failed receives an error after which changes could go unnoticed.
func (w *Watcher) Failed() <-chan error { return w.failed }

// Changed returns, in order, the files that are not as Follow found them.
func (w *Watcher) Changed() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	var changed []string
	for name, f := range w.files {
		w.watchFolders(name) // one on the way to it may be new
		if info, _ := os.Stat(name); f.written || !same(f.info, info) {
			changed = append(changed, name)
		}
	}
	slices.Sort(changed)
	return changed
}

func same(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode()
}

func resolve(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// watchFolders watches the folder of a file and, if it is a symbolic link, that of its target. For a folder that is
// missing it takes the nearest one above.
func (w *Watcher) watchFolders(name string) {
	for _, dir := range []string{resolve(filepath.Dir(name)), filepath.Dir(resolve(name))} {
		for !isFolder(dir) && dir != filepath.Dir(dir) {
			dir = filepath.Dir(dir)
		}
		if err := w.events.Add(dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
			select {
			case w.failed <- fmt.Errorf("cannot watch the folder %s: %w", dir, err):
			default:
			}
		}
	}
}

func isFolder(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.IsDir()
}

func (w *Watcher) listen() {
	var timer <-chan time.Time
	for {
		followed := false
		select {
		case event, ok := <-w.events.Events:
			if !ok {
				return
			}
			followed = !event.Has(fsnotify.Chmod) && w.note(event.Name)
		case _, ok := <-w.events.Errors: // events were lost, and Changed finds out what they were
			if !ok {
				return
			}
		case <-timer:
			timer = nil
			select {
			case w.settled <- struct{}{}:
			default:
			}
			continue
		}
		// Only a followed file puts the signal off, or a busy log beside it would do so for ever.
		if followed || timer == nil {
			timer = time.After(settleTime)
		}
	}
}

// note records an event, and reports whether it concerns a followed file.
func (w *Watcher) note(path string) (followed bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, f := range w.files {
		if f.path == path {
			f.written, followed = true, true
		}
	}
	return followed
}
