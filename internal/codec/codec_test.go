package codec

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestEveryDifferenceChangesTheHash(t *testing.T) {
	type inner struct{ hidden float64 }
	values := [][]any{
		{"ab", "c"}, {"a", "bc"}, {[]float64{1}, []float64{2}}, {[]float64{1, 2}, []float64{}}, {1}, {uint(1)}, {true}, {false},
		{&inner{1}}, {&inner{2}}, {(*inner)(nil)}, {nil}, {math.NaN()},
	}
	seen := map[string]int{}
	for i, v := range values {
		if j, clash := seen[Hash(v...)]; clash {
			t.Errorf("%v and %v have one hash", values[j], v)
		}
		seen[Hash(v...)] = i
	}
	if a, b := (&inner{1}), (&inner{1}); Hash(a, math.Sin) != Hash(b, math.Cos) {
		t.Error("equal content gives different hashes")
	}
}

type entry struct {
	Text    string
	Count   int
	Columns [][]float64
	Named   map[string][]float64
}

var sample = entry{"why", -1, [][]float64{{0.1, math.Inf(1)}, {3, -7, 1 << 49}}, map[string][]float64{"a": {1, 0.5}}}

func TestEntryOpensOnlyUnderItsKey(t *testing.T) {
	data := Pack("key", &sample)
	if got := Unpack[entry]("key", data); got == nil || !reflect.DeepEqual(*got, sample) || Unpack[entry]("kez", data) != nil {
		t.Errorf("got %+v", got)
	}
}

func TestEveryDamageIsNoticed(t *testing.T) {
	data := Pack("key", &sample)
	for i := range data {
		data[i] ^= 4
		flipped := Unpack[entry]("key", data)
		data[i] ^= 4
		if cut := Unpack[entry]("key", data[:i]); flipped != nil || cut != nil {
			t.Fatalf("damage at byte %d passed", i)
		}
	}
}

func TestNonsenseWithAGoodChecksumDoesNotPanic(t *testing.T) {
	r, refused := rand.New(rand.NewPCG(3, 4)), 0
	for range 2000 {
		data := Pack("key", &sample)
		data = data[:len(data)-4]
		data[r.IntN(len(data))] = byte(r.Uint32())
		if Unpack[entry]("key", binary.LittleEndian.AppendUint32(data, checksum(data))) == nil {
			refused++
		}
	}
	if refused == 0 {
		t.Error("no broken length was refused")
	}
}
