package typeset

import (
	"embed"
	"sync"

	"optreport/internal"
)

//go:embed *[^t].go *[^s]t.go internal/*/*[^t].go internal/*/*[^s]t.go internal/*/*[^e]st.go
var source embed.FS

// SourceHash changes whenever the source of this package does. It is for caches of drawings.
func SourceHash() string { return sourceHash() }

var sourceHash = sync.OnceValue(func() string { return internal.HashSource(source) })
