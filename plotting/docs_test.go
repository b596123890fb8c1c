package plotting

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestThePageShowsTheExamples(t *testing.T) {
	read := func(name string) string { return strings.ReplaceAll(string(must(os.ReadFile(name))), "\r\n", "\n") }
	page := read("../docs/go.md")
	examples := regexp.MustCompile(`(?s)func (Example\w+)\(\) \{(\n.*?\n)\}`).FindAllStringSubmatch(read("example_test.go"), -1)
	if len(examples) == 0 {
		t.Fatal("found no examples")
	}
	for _, example := range examples {
		if block := "```go" + strings.ReplaceAll(example[2], "\n\t", "\n") + "```"; !strings.Contains(page, block) {
			t.Errorf("docs/go.md should show %s as\n%s", example[1], block)
		}
	}
}
