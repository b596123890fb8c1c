package files

import (
	"testing"
	"testing/fstest"
)

func TestComposedNameFindsAFileWithItsAccentsApart(t *testing.T) {
	folder := Embedded([]Mount{{At: "s", FS: fstest.MapFS{"Cafe\u0301.ttf": {Data: []byte("font")}}}}, "s")
	if data, err := folder.Read("Caf\u00e9.ttf"); string(data) != "font" {
		t.Errorf("got %q, %v", data, err)
	}
}
