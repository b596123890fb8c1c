package highlight

import (
	"strings"
	"testing"
)

func TestClasses(t *testing.T) {
	for _, c := range [][3]string{
		{"go", "for x1 := 2.5e3; \"a//b\" // if\n/* a\nb */", "K(for) x1 := N(2.5e3); S(\"a//b\") C(// if)\nC(/* a\nb */)"},
		{"src/Newton.M", "if A'*b' > 'it''s' % é", "K(if) A'*b' > S('it''s') C(% é)"},
		{"python", "def f(): '''a\n#b''' # c", "K(def) f(): S('''a\n#b''') C(# c)"},
		{"yaml", "f: x'*A*x' # a\nn: [10, \"b\"]", "K(f): x'*A*x' C(# a)\nK(n): [N(10), S(\"b\")]"},
		{"yaml", "a: \"1\n  2\"\nb: 3", "K(a): S(\"1\n  2\")\nK(b): N(3)"},
		{"yaml", "t:\n  a: >\n    b: 1 # 2\n  c: 3", "K(t):\n  K(a): S(>\n    b: 1 # 2)\n  K(c): N(3)"},
		{"f90", "END DO ! a", "K(END) K(DO) C(! a)"},
		{"unknown", "if 1", "if 1"},
	} {
		var got string
		for _, token := range Tokens(c[1], c[0]) {
			if token.Class == Plain {
				got += token.Text
			} else {
				got += string(" KCSN"[token.Class]) + "(" + token.Text + ")"
			}
		}
		if got != c[2] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[2])
		}
	}
}

func TestEveryLanguageKeepsTheCode(t *testing.T) {
	for _, l := range languages {
		for _, code := range []string{"a \"b\n'c /* d \"\"\" \r\n\t%{\n #= é 1e", "1 \xff"} {
			name, joined := strings.Fields(l.names)[0], ""
			tokens := Tokens(code, name)
			for _, token := range tokens {
				joined += token.Text
			}
			if joined != code || len(tokens) == 1 && code[0] == 'a' {
				t.Errorf("%s: %q became %+v", name, code, tokens)
			}
		}
	}
}
