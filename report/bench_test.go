package report

import "testing"

func BenchmarkThreeLineStudy(b *testing.B) {
	path := save(b, files{"hw.yaml": threeLines}, "hw.yaml")
	for b.Loop() {
		mustBuild(b, Options{Out: b.TempDir(), Jobs: 1}, path)
	}
}
