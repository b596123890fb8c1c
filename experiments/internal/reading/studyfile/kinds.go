package studyfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"optreport/experiments/internal/formula"
	"optreport/experiments/internal/formula/expr"
	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

type patternSet struct{ decimalComma, thousands, dottedThousands, lostPower, brokenExponent, span, literal, reserved *regexp.Regexp }

var patterns = sync.OnceValue(func() patternSet {
	return patternSet{
		decimalComma:    regexp.MustCompile(`^[-+−]?\d+,\d+([eE][-+−]?\d+)?$`),
		thousands:       regexp.MustCompile(`^[1-9]\d{0,2}([, '’_]\d{3})+$`),
		dottedThousands: regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+$`),
		lostPower:       regexp.MustCompile(`^(?:([\d.]+) *[*×·⋅x] *)?10 ?[-−–](\d+)$`),
		brokenExponent:  regexp.MustCompile(`^([-−]?[\d.]+) *[eE](?:\^[({]?| +)? *([-+−]?) *(\d+)[)}]?$`),
		span:            regexp.MustCompile(`^[\d.]+ *(\.\.|:) *\d`),
		literal:         regexp.MustCompile(`^[-+−–]?(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?(/\d+)?$`),
		reserved:        regexp.MustCompile(`(?i)^(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)`),
	}
})

// Evaluate reads a number in any form that a study file accepts. The error is an *expr.Error.
func Evaluate(text string, env formula.Env) (float64, error) {
	text = strings.TrimRight(text, " \n")
	if strings.Trim(text, "0123456789.eE+-") == "" {
		if v, err := strconv.ParseFloat(text, 64); err == nil {
			return v, nil
		}
	}
	if err := spellingError(text); err != nil {
		return 0, err
	}
	switch strings.ToLower(text) {
	case ".inf", "+.inf", "inf", "infinity":
		return math.Inf(1), nil
	case "-.inf", "-inf", "-infinity":
		return math.Inf(-1), nil
	}
	v, err := formula.Number(formula.Text{Text: text}, env)
	if err != nil && patterns().span.MatchString(text) {
		err = &expr.Error{Message: fmt.Sprintf("%q is a range, where a number is needed", yamltree.Brief(text)), Hint: "list the values, as in [2, 3, 4]"}
	}
	return v, err
}

// powerError refuses a power of ten that pasting or a slip has turned into other arithmetic, as 10-4 and 1e^-4 are.
func powerError(text string) error {
	var meant string
	if m := patterns().lostPower.FindStringSubmatch(text); m != nil {
		meant = cmp.Or(m[1], "1") + "e-" + m[2]
	} else if m := patterns().brokenExponent.FindStringSubmatch(text); m != nil && strings.ContainsAny(text, " ^") {
		meant = m[1] + "e" + m[2] + m[3]
	} else {
		return nil
	}
	return &expr.Error{Message: fmt.Sprintf("%q looks like a power of ten, but would not be read as one", yamltree.Brief(text)),
		Hint: "write " + meant + "; if the arithmetic is meant, put it in round brackets"}
}

// countError refuses 10.000 for a whole number, where the point more likely separates thousands.
func countError(text string) error {
	if !patterns().dottedThousands.MatchString(text) {
		return nil
	}
	return &expr.Error{At: expr.Origin{Offset: strings.Index(text, ".")}, Message: fmt.Sprintf("%q has a thousands separator", yamltree.Brief(text)),
		Hint: "write " + strings.ReplaceAll(text, ".", "")}
}

// spellingError refuses a decimal comma, a thousands separator, a broken power of ten, or numbers side by side.
func spellingError(text string) error {
	if err := powerError(text); err != nil || !strings.ContainsAny(text, ", '’_") {
		return err
	}
	fail := func(message, hint string) error {
		return &expr.Error{At: expr.Origin{Offset: strings.IndexAny(text, ", '’_")}, Message: fmt.Sprintf(message, yamltree.Brief(text)), Hint: hint}
	}
	decimal := strings.Replace(text, ",", ".", 1)
	switch p := patterns(); {
	case p.thousands.MatchString(text):
		hint := "write " + strings.NewReplacer(",", "", " ", "", "'", "", "’", "", "_", "").Replace(text)
		if p.decimalComma.MatchString(text) {
			hint += ", or " + decimal + " if that is a decimal comma"
		}
		return fail("%q has a thousands separator", hint)
	case p.decimalComma.MatchString(text):
		return fail("%q has a decimal comma", fmt.Sprintf("write %s; or [%s] for two numbers", decimal, strings.Replace(text, ",", ", ", 1)))
	}
	if words := strings.FieldsFunc(strings.Trim(text, "()"), func(r rune) bool { return r == ' ' || r == ',' }); len(words) > 1 && allLiteral(words) {
		return fail("%q is several numbers", "write a list as ["+yamltree.Brief(strings.Join(words, ", "))+"]")
	}
	return nil
}

func allLiteral(words []string) bool {
	for _, w := range words {
		if !patterns().literal.MatchString(w) {
			return false
		}
	}
	return true
}

// Report records an error of package formula or engine in the text of n.
func Report(log *yamltree.Log, n *node, err error) {
	if e, ok := errors.AsType[*expr.Error](err); ok {
		log.ErrorAt(n, e.At.Offset, e.Message, e.Hint)
	} else {
		log.Error(n, err.Error(), "")
	}
}

// scalar reports whether n is a single value, and records an error if it is not.
func (r *reader) scalar(n *node, accepts string) bool {
	switch {
	case n.Kind == yamltree.Scalar:
		return true
	case n.Kind != yamltree.Null && n.Inline:
		r.bad(n, accepts, "give one value; text that starts with [ or { needs quotes")
	case n.Kind == yamltree.Null:
		r.bad(n, accepts, "give it a value, or remove the key; a # starts a comment unless it is in quotes")
	default:
		r.bad(n, accepts, "give one value; text that holds a colon and a space needs quotes")
	}
	return false
}

// number reads a finite constant.
func (r *reader) number(n *node, accepts string) (float64, bool) {
	if !r.scalar(n, accepts) {
		return 0, false
	}
	v, err := Evaluate(n.Text, formula.Env{})
	switch {
	case err != nil && !strings.ContainsAny(n.Text, "0123456789"), math.IsInf(v, 0):
		r.bad(n, accepts, "numbers are written like 0.5, 1e5, 10^-4 or 1/2")
	case err != nil:
		Report(r.Log, n, err)
	default:
		return v, true
	}
	return 0, false
}

// textNode is a scalar that is read later, such as a formula. It is nil after an error.
func textNode(accepts string) kind[*node] {
	return kind[*node]{accepts, scalarSchema(), func(r *reader, n *node) *node {
		if !r.scalar(n, accepts) {
			return nil
		}
		return n
	}}
}

func text(accepts string) kind[string] {
	return convert(textNode(accepts), func(n *node) string {
		if n == nil {
			return ""
		}
		return strings.TrimRightFunc(n.Text, unicode.IsSpace)
	})
}

func convert[A, B any](k kind[A], f func(A) B) kind[B] {
	return kind[B]{k.accepts, k.schema, func(r *reader, n *node) B { return f(k.read(r, n)) }}
}

func pointer[V any](k kind[V]) kind[*V] { return convert(k, func(v V) *V { return &v }) }

func plain(k kind[Number]) kind[float64] {
	return convert(k, func(n Number) float64 { return n.Value })
}

func count(low, high int) kind[int] {
	return convert(whole(low, high), func(n Number) int { return int(n.Value) })
}

func numberWhere(accepts string, holds func(float64) bool) kind[Number] {
	return kind[Number]{accepts, scalarSchema(), func(r *reader, n *node) Number {
		v, ok := r.number(n, accepts)
		if ok && !holds(v) {
			r.bad(n, accepts, "")
		}
		return Number{v, n}
	}}
}

func number() kind[Number] { return numberWhere("a number", func(float64) bool { return true }) }

func positive() kind[Number] {
	return numberWhere("a number above 0", func(v float64) bool { return v > 0 })
}

// whole is a whole number from low up to a limit.
func whole(low, limit int) kind[Number] {
	accepts := fmt.Sprintf("a whole number from %d", low)
	return kind[Number]{accepts, scalarSchema(), func(r *reader, n *node) Number {
		if err := countError(n.Text); err != nil {
			Report(r.Log, n, err)
			return Number{float64(low), n}
		}
		switch v, ok := r.number(n, accepts); {
		case !ok:
		case v > float64(limit):
			r.Error(n, fmt.Sprintf("%s is past the limit of %d", r.key, limit), "")
		case v < float64(low) || v != math.Floor(v):
			r.bad(n, accepts, "")
		default:
			return Number{v, n}
		}
		return Number{float64(low), n}
	}}
}

func truth(word string) (value, ok bool) {
	switch strings.ToLower(word) {
	case "true", "yes", "on":
		return true, true
	case "false", "no", "off":
		return false, true
	}
	return false, false
}

func boolean() kind[bool] {
	return kind[bool]{"true or false", &schema{Type: []string{"boolean"}}, func(r *reader, n *node) bool {
		value, ok := truth(n.Text)
		if !ok {
			r.bad(n, "true or false", "")
		}
		return value
	}}
}

// word reads one of names, and returns it in their spelling; or "" after an error.
func (r *reader) word(n *node, thing string, names []string) string {
	if !r.scalar(n, "a name") {
		return ""
	}
	if i := diag.Find(n.Text, names); i >= 0 {
		return names[i]
	}
	message, words := fmt.Sprintf("unknown %s %q", thing, yamltree.Brief(n.Text)), strings.Fields(n.Text)
	switch usual := usualName(n.Text); {
	case strings.Contains(n.Text, ","):
		r.Error(n, message, "a list needs brackets: ["+yamltree.Brief(n.Text)+"]")
	case len(words) > 1 && !slices.ContainsFunc(words, func(w string) bool { return diag.Find(w, names) < 0 }):
		r.Error(n, message, "write a list as [a, b], or with a dash and a space before each line")
	case slices.Contains(names, usual):
		r.Error(n, message, fmt.Sprintf("did you mean %q?", usual))
	default:
		r.Unknown(n, thing, names)
	}
	return ""
}

// usualName returns our name for what textbooks also call word, or "".
func usualName(word string) string {
	switch strings.TrimSuffix(diag.Fold(word), "method") {
	case "gradientdescent", "gradient", "gd", "sd":
		return "steepest-descent"
	case "cg", "ncg", "nonlinearcg", "fletcherreeves":
		return "conjugate-gradient"
	case "newtoncg", "inexactnewton":
		return "truncated-newton"
	case "heavyball":
		return "momentum"
	case "backtracking":
		return "armijo"
	case "constant", "none":
		return "fixed"
	}
	return ""
}

func choice(names ...string) kind[string] {
	return kind[string]{"one of " + strings.Join(names, ", "), &schema{Enum: names}, func(r *reader, n *node) string { return r.word(n, r.key, names) }}
}

const columnName = "a heading or number"

// several is one value or a list of them.
func several[V any](k kind[V]) kind[[]V] {
	// Where no value can have decimals, no comma can be a decimal one.
	fractions := !strings.Contains(k.accepts, "whole number") && k.accepts != columnName
	return kind[[]V]{k.accepts + ", or a list", severalSchema(k.schema), func(r *reader, n *node) []V {
		if n.Kind == yamltree.List && len(n.Items) == 0 {
			r.Error(n, fmt.Sprintf("the list of %s is empty", r.key), "give a value, or remove the key")
		}
		before := r.Errors()
		if CheckCommas(r.Log, n, fractions); r.Errors() > before {
			return nil
		}
		var values []V
		for _, item := range n.Each() {
			if values = append(values, k.read(r, item)); r.Full() {
				break
			}
		}
		return values
	}}
}

// nodes is several scalars, without those that are wrong.
func nodes(accepts string) kind[[]*node] {
	return convert(several(textNode(accepts)), func(list []*node) []*node {
		good := []*node{}
		for _, n := range list {
			if n != nil {
				good = append(good, n)
			}
		}
		return good
	})
}

// tuple is a list of exactly as many values as its pattern, such as "[min, max]", shows. It is nil after an error.
func tuple[V any](pattern string, k kind[V]) kind[[]V] {
	size := strings.Count(pattern, ",") + 1
	return kind[[]V]{pattern, tupleSchema(k.schema, size), func(r *reader, n *node) []V {
		list := AsList(n)
		if list == nil || len(list.Items) != size {
			r.Error(n, fmt.Sprintf("%s must be a list of %d values", r.key, size), "write "+pattern)
			return nil
		}
		before := r.Errors()
		values := several(k).read(r, list)
		if r.Errors() > before || len(values) != size {
			return nil
		}
		return values
	}}
}

// Reserved reports whether Windows takes a file of this name, with any extension, for a device.
func Reserved(name string) bool { return patterns().reserved.MatchString(name) }

// fileName checks a name that becomes part of a file's name on any system.
func (r *reader) fileName(n *node, thing string) string {
	const longest = 80
	name := n.Text
	odd := strings.IndexFunc(name, func(c rune) bool {
		return !unicode.IsLetter(c) && !unicode.IsDigit(c) && !unicode.IsMark(c) && !strings.ContainsRune("-_. ", c)
	})
	const hint = "it names a file: use letters, digits, - and _"
	switch {
	case odd >= 0:
		c, _ := utf8.DecodeRuneInString(name[odd:])
		r.ErrorAt(n, odd, fmt.Sprintf("the name of %s cannot hold %q", thing, c), hint)
	case name == "" || name != strings.Trim(name, ". "):
		r.Error(n, fmt.Sprintf("the name of %s cannot be empty, or start or end with a dot or a space", thing), hint)
	case len(name) > longest:
		r.Error(n, fmt.Sprintf("the name of %s is past the limit of %d bytes", thing, longest), "")
	case Reserved(name):
		r.Error(n, fmt.Sprintf("Windows allows no file named %q", name), "choose another name")
	}
	return name
}
