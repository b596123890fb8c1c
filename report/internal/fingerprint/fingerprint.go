// Package fingerprint hashes Go values by their content, so that a cache key cannot forget a field.
package fingerprint

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math"
	"reflect"
)

// A Hash gathers values. They may hold no map and no cycle. Functions are passed over.
type Hash struct {
	sum     hash.Hash
	pending []byte
}

// New returns an empty Hash.
func New() *Hash { return &Hash{sum: sha256.New()} }

// Of returns the hash of the values.
func Of(values ...any) string {
	h := New()
	h.Add(values...)
	return h.String()
}

// Add hashes the values with their types.
func (h *Hash) Add(values ...any) { h.add(reflect.ValueOf(values)) }

// String returns the hash in hexadecimal.
func (h *Hash) String() string {
	h.flush()
	return hex.EncodeToString(h.sum.Sum(nil)[:16])
}

func (h *Hash) add(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanFloat():
		h.number(math.Float64bits(v.Float()))
	case v.CanInt():
		h.number(uint64(v.Int()))
	case v.CanUint():
		h.number(v.Uint())
	case kind == reflect.String:
		h.text(v.String())
	case kind == reflect.Bool:
		h.flag(v.Bool())
	case kind == reflect.Slice, kind == reflect.Array:
		h.number(uint64(v.Len()))
		for i := range v.Len() {
			h.add(v.Index(i))
		}
	case kind == reflect.Struct:
		for i := range v.NumField() {
			h.add(v.Field(i))
		}
	case kind == reflect.Pointer, kind == reflect.Interface:
		if h.flag(v.IsNil()); !v.IsNil() {
			h.text(v.Elem().Type().String())
			h.add(v.Elem())
		}
	case kind != reflect.Func:
		panic("fingerprint: cannot hash a " + v.Type().String())
	}
}

func (h *Hash) flag(set bool) {
	if set {
		h.number(1)
	} else {
		h.number(0)
	}
}

func (h *Hash) text(s string) {
	h.number(uint64(len(s)))
	h.pending = append(h.pending, s...)
}

func (h *Hash) number(n uint64) {
	if h.pending = binary.LittleEndian.AppendUint64(h.pending, n); len(h.pending) >= 8<<10 {
		h.flush()
	}
}

func (h *Hash) flush() {
	h.sum.Write(h.pending)
	h.pending = h.pending[:0]
}
