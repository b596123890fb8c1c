package totex

import "strings"

// level is how tightly a piece holds together.
type level uint8

const (
	orLevel level = iota
	andLevel
	relationLevel
	modLevel
	sumLevel // also anything with a leading minus
	slashLevel
	productLevel
	fractionLevel
	powerLevel
	atomLevel
)

// piece is printed TeX, with what its neighbours need to know of it.
type piece struct {
	text  string
	level level
	width int // roughly, in characters

	tall        bool // brackets around it must grow
	bracketed   bool // it holds brackets
	numeral     bool // it starts with a digit or a fraction of digits, so a dot must come before it
	open        bool // it ends in a large operator, which would take in a factor after it
	word        bool // it is a name of several letters
	subscripted bool
}

func atom(text string, width int) piece { return piece{text: text, level: atomLevel, width: width} }

// join sets pieces side by side with that text, of that width, between them.
func join(at level, between string, width int, pieces ...piece) piece {
	var text strings.Builder
	whole := piece{level: at}
	for k, p := range pieces {
		if k > 0 {
			text.WriteString(between)
			whole.width += width
		}
		text.WriteString(p.text)
		whole.width += p.width
		whole.tall, whole.bracketed = whole.tall || p.tall, whole.bracketed || p.bracketed
	}
	whole.text = text.String()
	whole.numeral, whole.open = pieces[0].numeral, pieces[len(pieces)-1].open
	return whole
}

func enclose(left string, p piece, right string) piece {
	switch {
	case p.tall:
		left, right = `\left`+left, `\right`+right
	case p.bracketed:
		left, right = `\bigl`+left, `\bigr`+right
	}
	if last := left[len(left)-1]; last >= 'a' && last <= 'z' {
		left += " "
	}
	return piece{text: left + p.text + right, level: atomLevel, width: p.width + 1, tall: p.tall, bracketed: true}
}

func parenthesize(p piece) piece { return enclose("(", p, ")") }

// atLeast brackets p if it holds together less tightly than that level.
func (p piece) atLeast(at level) piece {
	if p.level < at {
		return parenthesize(p)
	}
	return p
}

// closed brackets p if what follows it would seem to be under its large operator.
func (p piece) closed() piece {
	if p.open {
		return parenthesize(p)
	}
	return p
}

func (p piece) negative() bool { return strings.HasPrefix(p.text, "-") }

func negate(p piece) piece {
	p = p.atLeast(slashLevel)
	p.text, p.level, p.numeral = "-"+p.text, sumLevel, false
	p.width++
	return p
}

func superscript(base, script piece) piece {
	base = base.atLeast(atomLevel)
	base.text += "^{" + script.text + "}"
	base.width += (script.width + 1) / 2
	base.level = powerLevel
	return base
}

func subscript(base, script piece) piece {
	if base = base.atLeast(atomLevel); base.subscripted {
		base = parenthesize(base)
	}
	base.text += "_{" + script.text + "}"
	base.width += (script.width + 1) / 2
	base.subscripted = true
	return base
}
