package plotting

import (
	"crypto/sha256"
	"embed"
	"encoding/hex"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"optreport/plotting/typeset"
)

//go:embed *.go internal/*/*.go
var source embed.FS

// SourceHash changes whenever the code that draws figures does. It is for
// caches of drawings.
func SourceHash() string { return sourceHash() }

var sourceHash = sync.OnceValue(func() string {
	hash := sha256.New()
	fmt.Fprintln(hash, typeset.SourceHash())
	// An embedded file system cannot fail to be read.
	_ = fs.WalkDir(source, ".", func(path string, entry fs.DirEntry, _ error) error {
		if !entry.IsDir() && !strings.HasSuffix(path, "_test.go") {
			text, _ := source.ReadFile(path)
			fmt.Fprintln(hash, path, len(text))
			hash.Write(text)
		}
		return nil
	})
	return hex.EncodeToString(hash.Sum(nil))
})
