package typeset

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
)

//go:embed *.go internal/*/*.go
var source embed.FS

// SourceHash changes whenever the source of this package does. It is for caches of drawings.
func SourceHash() string { return sourceHash() }

var sourceHash = sync.OnceValue(func() string {
	hash := sha256.New()
	// Embedded files cannot fail to be read.
	_ = fs.WalkDir(source, ".", func(name string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !strings.HasSuffix(name, "_test.go") {
			data, _ := source.ReadFile(name)
			fmt.Fprintf(hash, "%s %d\n%s", name, len(data), data)
		}
		return nil
	})
	return fmt.Sprintf("%x", hash.Sum(nil))
})
