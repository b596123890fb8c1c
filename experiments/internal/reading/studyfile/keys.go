package studyfile

import (
	"fmt"
	"slices"
	"strings"

	"optreport/internal/diag"
	"optreport/internal/yamltree"
)

// Key describes a key in plain text.
type Key struct{ Name, Accepts, Default, Doc string }

// key is the one definition of a key that fills a T.
type key[T any] struct {
	Key
	schema *schema
	read   func(r *reader, value *node, into *T)
	types  []string // the types of figure or table that use it; nil for all
}

// kind is a type of value: its description, its schema and its reader. After an error a reader returns what it can.
type kind[V any] struct {
	accepts string
	schema  *schema
	read    func(r *reader, n *node) V
}

func define[T, V any](name string, k kind[V], field func(*T) *V, doc string) key[T] {
	return key[T]{Key: Key{Name: name, Accepts: k.accepts, Doc: doc}, schema: k.schema,
		read: func(r *reader, n *node, into *T) { *field(into) = k.read(r, n) }}
}

func (k key[T]) withDefault(text string) key[T] {
	k.Default = text
	return k
}

func (k key[T]) onlyFor(types ...string) key[T] {
	k.types = types
	return k
}

// lift lets the keys of a part stand in the mapping of the whole, but for those named.
func lift[T, P any](keys []key[P], part func(*T) *P, except ...string) []key[T] {
	var lifted []key[T]
	for _, k := range keys {
		if !slices.Contains(except, k.Name) {
			lifted = append(lifted, key[T]{Key: k.Key, schema: k.schema, types: k.types,
				read: func(r *reader, n *node, into *T) { k.read(r, n, part(into)) }})
		}
	}
	return lifted
}

func namesOf[T any](keys []key[T]) []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.Name
	}
	return names
}

// reader is the state of reading one file.
type reader struct {
	*yamltree.Log
	key   string // the key whose value is being read
	scope Scope  // set while exhibits are read
	kind  string // the type of the figure or table being read
	// sections is Reference, which the tables of keys cannot name without depending on themselves.
	sections func() []Section
}

// bad records that n is not what the current key accepts.
func (r *reader) bad(n *node, accepts, hint string) {
	var got string
	switch n.Kind {
	case yamltree.Null:
		got = "empty"
	case yamltree.List:
		got = "a list"
	case yamltree.Map:
		got = "a mapping"
	default:
		got = fmt.Sprintf("%q", yamltree.Brief(n.Text))
	}
	r.Error(n, fmt.Sprintf("%s must be %s, not %s", r.key, accepts, got), hint)
}

// entries returns those of a mapping whose keys differ by more than their spelling.
func (r *reader) entries(n *node) []yamltree.Entry {
	var distinct []yamltree.Entry
	seen := map[string]*node{}
	for _, e := range r.mapping(n) {
		folded := diag.Fold(e.Key.Text)
		if !IsName(e.Key.Text) { // 1 and -1 are two names
			folded = strings.ToLower(e.Key.Text)
		}
		if first := seen[folded]; first != nil {
			r.Add(yamltree.Repeated(e.Key, first))
			continue
		}
		seen[folded], distinct = e.Key, append(distinct, e)
	}
	return distinct
}

// isWords reports whether n is a scalar or a list of scalars.
func isWords(n *node) bool {
	return n.Kind == yamltree.Scalar || len(n.Items) > 0 && !slices.ContainsFunc(n.Items, func(item *node) bool { return item.Kind != yamltree.Scalar })
}

// mapping returns the entries of n that have a value.
func (r *reader) mapping(n *node) []yamltree.Entry {
	if n.Kind != yamltree.Map {
		hint := "write `name: value` on indented lines below it, or {name: value}"
		if n.Kind == yamltree.List {
			hint = "leave out the dashes or brackets of the list: " + hint
		}
		if r.key == "problems" && isWords(n) {
			hint = "to choose among the named problems, write `problem:`"
		}
		r.bad(n, "a mapping", hint)
	}
	var entries []yamltree.Entry
	for i, e := range n.Entries {
		if e.Value.Kind == yamltree.Null && n.Inline {
			r.strayText(n.Entries[:i], e.Key)
			continue
		}
		entries = append(entries, e)
	}
	return entries
}

// strayText explains a key with no value in {...}, which is mostly the rest of a value that a comma has cut.
func (r *reader) strayText(before []yamltree.Entry, stray *node) {
	text := yamltree.Brief(stray.Text)
	if colon := strings.IndexAny(stray.Text, ":="); colon > 0 {
		r.ErrorAt(stray, colon, "a key needs a colon and a space before its value", fmt.Sprintf("write %q", yamltree.Brief(stray.Text[:colon])+": ..."))
		return
	}
	hint := fmt.Sprintf("write `%s: value`", text)
	if len(before) > 0 && before[len(before)-1].Value.Kind == yamltree.Scalar {
		previous := yamltree.Brief(before[len(before)-1].Value.Text)
		hint = fmt.Sprintf("inside {...} a comma ends the value: write [%s, %s] for a list, or put text in quotes", previous, text)
		if patterns().decimalComma.MatchString(previous + "," + text) {
			hint = fmt.Sprintf("inside {...} a comma ends the value: write %s.%s with a decimal point", previous, text)
		}
	}
	r.Error(stray, fmt.Sprintf("%q has no value", text), hint)
}

// readKeys reads a mapping by a table of keys. Thing is what an error calls a key that is not in the table.
func readKeys[T any](r *reader, n *node, thing string, keys []key[T], into *T) {
	outer, names := r.key, namesOf(keys)
	for _, e := range r.entries(n) {
		if r.Full() {
			break
		}
		i := diag.Find(e.Key.Text, names)
		if i < 0 {
			r.Error(e.Key, fmt.Sprintf("unknown %s %q", thing, yamltree.Brief(e.Key.Text)), r.keyHint(e.Key.Text, names))
			continue
		}
		r.key = names[i]
		keys[i].read(r, e.Value, into)
		if types := keys[i].types; types != nil && r.kind != "" && !slices.Contains(types, r.kind) {
			r.Warn(e.Key, fmt.Sprintf("%s has no effect with type %s", names[i], r.kind), "it applies to "+strings.Join(types, ", "))
		}
	}
	r.key = outer
}

// keyHint tries the names that other tools use, then the place where the key belongs, then a misspelling.
func (r *reader) keyHint(word string, names []string) string {
	synonyms := map[string]string{
		"x0": "start", "initialpoint": "start", "startingpoint": "start", "initialguess": "start",
		"function": "f", "objective": "f", "formula": "f", "solver": "method", "algorithm": "method",
		"gtol": "tol", "eps": "tol", "xtol": "tol_x", "ftol": "tol_f", "kmax": "max_iter", "iterations": "max_iter", "btmax": "max_backtracks",
		"dimension": "n", "dim": "n", "stepsize": "alpha0", "learningrate": "alpha0", "solution": "minimizer", "plots": "figures", "kind": "type",
	}
	if name := synonyms[diag.Fold(word)]; slices.Contains(names, name) {
		return fmt.Sprintf("did you mean %q?", name)
	}
	if diag.Find(word+"s", names) < 0 && diag.Find(strings.TrimSuffix(word, "s"), names) < 0 {
		for _, section := range r.sections() {
			if slices.ContainsFunc(section.Keys, func(k Key) bool { return diag.Fold(k.Name) == diag.Fold(word) }) {
				return fmt.Sprintf("it belongs %s; check the indentation too", homes()[section.Name])
			}
		}
	}
	if diag.Suggest(word, names) == "" && len(names) > 24 {
		if slices.Contains(names, "parameters") {
			return "`report list` shows every key; a constant of the formula goes under `parameters`"
		}
		return "`report list` shows every key"
	}
	return diag.Choose(word, names)
}

// record is the kind of a mapping with fixed keys.
func record[T any](thing string, keys []key[T]) kind[T] {
	return kind[T]{"a mapping", objectSchema(keys), func(r *reader, n *node) T {
		var value T
		readKeys(r, n, thing, keys, &value)
		return value
	}}
}

// named is the kind of a mapping from the user's names to values.
func named[V any](accepts string, values *schema, read func(r *reader, e yamltree.Entry) V) kind[[]V] {
	return kind[[]V]{accepts, mapSchema(values), func(r *reader, n *node) []V {
		list := []V{}
		for _, e := range r.entries(n) {
			list = append(list, read(r, e))
		}
		return list
	}}
}
