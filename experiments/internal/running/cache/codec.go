package cache

import (
	"encoding/binary"
	"math"
	"reflect"
)

// The codec follows the fields of a struct by reflection, so a new field of a result needs no change here. It names
// none of them: the key covers the source that declares them. Unlike gob it copies a column at the speed of memory.

// How a column of numbers is stored.
const (
	raw   = iota // eight bytes each
	steps        // whole numbers or NaN, as varints of their differences
)

const largestWhole = 1 << 50

func encode(b []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			b = encode(b, v.Field(i))
		}
		return b
	case reflect.String:
		return append(binary.AppendVarint(b, int64(v.Len())), v.String()...)
	case reflect.Int:
		return binary.AppendVarint(b, v.Int())
	case reflect.Bool:
		if v.Bool() {
			return binary.AppendVarint(b, 1)
		}
		return binary.AppendVarint(b, 0)
	case reflect.Float64:
		return binary.LittleEndian.AppendUint64(b, math.Float64bits(v.Float()))
	case reflect.Slice:
		b = binary.AppendVarint(b, int64(v.Len()))
		if column, ok := v.Interface().([]float64); ok && len(column) > 0 {
			return encodeColumn(b, column)
		}
		for i := range v.Len() {
			b = encode(b, v.Index(i))
		}
		return b
	case reflect.Map:
		b = binary.AppendVarint(b, int64(v.Len()))
		for key, value := range v.Seq2() {
			b = encode(encode(b, key), value)
		}
		return b
	}
	panic("cache: cannot store a " + v.Type().String())
}

func encodeColumn(b []byte, column []float64) []byte {
	start, previous := len(b), int64(0)
	b = append(b, steps)
	for _, v := range column {
		switch {
		case math.IsNaN(v):
			b = binary.AppendVarint(b, 1)
		case math.Abs(v) < largestWhole && math.Float64bits(v) == math.Float64bits(float64(int64(v))):
			b, previous = binary.AppendVarint(b, 2*(int64(v)-previous)), int64(v)
		default:
			b = append(b[:start], raw)
			for _, v := range column {
				b = binary.LittleEndian.AppendUint64(b, math.Float64bits(v))
			}
			return b
		}
	}
	return b
}

type decoder struct {
	data   []byte
	failed bool
}

func (d *decoder) varint() int64 {
	v, size := binary.Varint(d.data)
	if size <= 0 {
		d.failed = true
		return 0
	}
	d.data = d.data[size:]
	return v
}

// length reads a count of items, each of which takes at least a byte.
func (d *decoder) length() int {
	n := d.varint()
	if n < 0 || n > int64(len(d.data)) {
		d.failed = true
		return 0
	}
	return int(n)
}

func (d *decoder) take(size int) []byte {
	if size > len(d.data) {
		d.failed = true
		return nil
	}
	taken := d.data[:size]
	d.data = d.data[size:]
	return taken
}

func (d *decoder) decode(v reflect.Value) {
	if d.failed {
		return
	}
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			d.decode(v.Field(i))
		}
	case reflect.String:
		v.SetString(string(d.take(d.length())))
	case reflect.Int:
		v.SetInt(d.varint())
	case reflect.Bool:
		v.SetBool(d.varint() != 0)
	case reflect.Float64:
		if b := d.take(8); b != nil {
			v.SetFloat(math.Float64frombits(binary.LittleEndian.Uint64(b)))
		}
	case reflect.Slice:
		n := d.length()
		if n == 0 {
			return
		}
		if column, ok := v.Addr().Interface().(*[]float64); ok {
			*column = make([]float64, n)
			d.column(*column)
			return
		}
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			d.decode(v.Index(i))
		}
	case reflect.Map:
		for range d.length() {
			if v.IsNil() {
				v.Set(reflect.MakeMap(v.Type()))
			}
			key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
			d.decode(key)
			d.decode(value)
			v.SetMapIndex(key, value)
		}
	}
}

func (d *decoder) column(column []float64) {
	if form := d.take(1); form == nil || form[0] == raw {
		for i, b := 0, d.take(8*len(column)); len(b) >= 8; i, b = i+1, b[8:] {
			column[i] = math.Float64frombits(binary.LittleEndian.Uint64(b))
		}
		return
	}
	var previous int64
	for i := range column {
		if step := d.varint(); step&1 == 1 {
			column[i] = math.NaN()
		} else {
			previous += step >> 1
			column[i] = float64(previous)
		}
	}
}
