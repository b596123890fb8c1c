package listing

import (
	"strings"
	"testing"
	"unicode/utf8"
)

func TestEveryTopicAndNameIsExplainedInPlainText(t *testing.T) {
	const width = 80
	all := topics()
	for _, topic := range all {
		var text strings.Builder
		if err := Write(&text, topic.name, width); err != nil || !strings.HasPrefix(text.String(), topic.title) {
			t.Fatalf("%s: %v\n%s", topic.name, err, &text)
		}
		for line := range strings.SplitSeq(text.String(), "\n") {
			if utf8.RuneCountInString(line) > width || strings.Contains(line, "$") {
				t.Errorf("%s: %q is too long, or holds TeX", topic.name, line)
			}
		}
		for _, e := range topic.entries {
			if _, err := find(all, e.name); err != nil || e.paragraphs[0] == "" {
				t.Errorf("%s of %s is not explained: %v", e.name, topic.name, err)
			}
		}
	}
}
