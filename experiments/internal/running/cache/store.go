// Package cache stores the results of runs under a hash of what decides them.
package cache

import (
	"bytes"
	"crypto/rand"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"reflect"
	"sync"

	"optreport/experiments/solver"
)

// An entry is magic, its key, the encoded result, and a CRC-32C of all that.
const magic = "optreport run 1\n"

// Store is a folder of entries. Any number of programs may share it. With no Dir it keeps nothing.
type Store struct{ Dir string }

func (s Store) path(k Key) string { return filepath.Join(s.Dir, "runs", k.String()+".run") }

// Has reports whether there is an entry for k, which may still prove damaged.
func (s Store) Has(k Key) bool {
	if s.Dir == "" {
		return false
	}
	_, err := os.Stat(s.path(k))
	return err == nil
}

var buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// Load returns the result stored under k. An entry that is damaged counts as missing.
func (s Store) Load(k Key) (*solver.Result, bool) {
	if s.Dir == "" {
		return nil, false
	}
	file, err := os.Open(s.path(k))
	if err != nil {
		return nil, false
	}
	defer file.Close()
	buffer := buffers.Get().(*bytes.Buffer)
	defer buffers.Put(buffer)
	buffer.Reset()
	if _, err := buffer.ReadFrom(file); err != nil {
		return nil, false
	}
	return unpack(k, buffer.Bytes())
}

// Save stores a result under k, so that a reader sees all of it or nothing. It does not wait for the disk: what a
// power cut damages fails its checksum.
func (s Store) Save(k Key, r *solver.Result) error {
	if s.Dir == "" {
		return nil
	}
	name := s.path(k)
	temporary := name + "." + rand.Text()[:12] + ".tmp"
	err := os.MkdirAll(filepath.Dir(name), 0o777)
	if err == nil {
		err = os.WriteFile(temporary, pack(k, r), 0o666)
	}
	if err == nil {
		if err = os.Rename(temporary, name); err == nil {
			return nil
		}
		if _, stored := s.Load(k); stored { // Windows cannot replace an entry that another build is reading
			err = nil
		}
	}
	_ = os.Remove(temporary)
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot store a run in the cache %s: %w", s.Dir, err)
}

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

func pack(k Key, r *solver.Result) []byte {
	data := encode(append([]byte(magic), k[:]...), reflect.ValueOf(r).Elem())
	return binary.LittleEndian.AppendUint32(data, checksum(data))
}

func unpack(k Key, data []byte) (*solver.Result, bool) {
	end := len(data) - crc32.Size
	if end < 0 || binary.LittleEndian.Uint32(data[end:]) != checksum(data[:end]) {
		return nil, false
	}
	body, ok := bytes.CutPrefix(data[:end], append([]byte(magic), k[:]...))
	d, r := decoder{data: body, failed: !ok}, new(solver.Result)
	if d.decode(reflect.ValueOf(r).Elem()); d.failed || len(d.data) > 0 {
		return nil, false
	}
	return r, true
}
