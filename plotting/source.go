package plotting

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"sync"

	"optreport/internal"
	"optreport/plotting/typeset"
)

//go:embed *[^t].go *[^s]t.go internal/*/*[^t].go internal/*/*[^s]t.go
var source embed.FS

// SourceHash changes whenever the code that draws figures does. It is for
// caches of drawings.
func SourceHash() string { return sourceHash() }

var sourceHash = sync.OnceValue(func() string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(typeset.SourceHash()+internal.HashSource(source))))
})
