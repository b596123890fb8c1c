package csvout

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"strings"
	"testing"
)

func TestCellsReadBackGuarded(t *testing.T) {
	for cell, want := range map[Cell]string{
		Text("=1+1"): "'=1+1", Text(" @a"): " '@a", Text("-a"): "'-a", Text("+Inf"): "'+Inf", Text("＝a"): "'＝a", Text("-"): "'-",
		Text("a;=b"): "a;'=b", Text(`a; "+b`): `a; "'+b`, Text("a\t@b"): "a\t'@b", Text("a\n-b"): "a\n'-b",
		Text("-1.5"): "-1.5", Text("a-b, c"): "a-b, c", {}: "",
		Number(-3): "-3", Number(1e15): "1e+15", Number(0.1): "0.1", Number(math.Inf(-1)): "-Inf", Number(math.Inf(1)): "+Inf",
		Number(math.NaN()): "",
	} {
		var file strings.Builder
		w := NewWriter(&file, "+Inf")
		w.Add(cell)
		w.Add(Number(1))
		w.EndRow()
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		if row, err := csv.NewReader(strings.NewReader(file.String())).Read(); err != nil || len(row) != 2 || row[0] != want {
			t.Errorf("%+v reads back as %q, want %q (%v)", cell, row, want, err)
		}
	}
}

func TestFlushReportsAnEarlierFailure(t *testing.T) {
	r, pipe := io.Pipe()
	r.Close()
	w := NewWriter(pipe, "inf")
	w.Add(Text(strings.Repeat("a", 1<<17)))
	w.EndRow()
	if err := w.Flush(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
