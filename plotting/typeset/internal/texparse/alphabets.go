package texparse

// Styled returns the Unicode character that shows c in its alphabet.
func (c Char) Styled() rune {
	r := c.Rune
	switch {
	case 'A' <= r && r <= 'Z':
		return c.latin(r - 'A')
	case 'a' <= r && r <= 'z':
		return c.latin(r - 'a' + 26)
	case '0' <= r && r <= '9':
		return c.digit(r - '0')
	case 'Α' <= r && r <= 'Ω':
		return c.greek(r-'Α', c.Alphabet == TextItalic)
	case r == '∇':
		return c.greek(25, false)
	case 'α' <= r && r <= 'ω':
		return c.greek(r-'α'+26, c.Alphabet != Upright || c.Bold)
	}
	for i, variant := range [...]rune{'∂', 'ϵ', 'ϑ', 'ϰ', 'ϕ', 'ϱ', 'ϖ'} {
		if r == variant {
			return c.greek(51+rune(i), c.Alphabet != Upright || c.Bold)
		}
	}
	return r
}

// Text returns what a reader would type to search for c: the plain letter, but for sets such as ℝ.
func (c Char) Text() string {
	if c.Alphabet == Blackboard {
		return string(c.Styled())
	}
	return string(c.Rune)
}

func (c Char) pick(regular, bold rune) rune {
	if c.Bold {
		return bold
	}
	return regular
}

func (c Char) latin(index rune) rune {
	var first rune
	switch c.Alphabet {
	case Default, TextItalic:
		first = c.pick('𝐴', '𝑨')
	case Upright:
		return c.pick(c.Rune, '𝐀'+index)
	case Calligraphic:
		first = c.pick('𝒜', '𝓐')
	case Fraktur:
		first = c.pick('𝔄', '𝕬')
	case Blackboard:
		first = '𝔸'
	case Sans:
		first = c.pick('𝖠', '𝗔')
	case Typewriter:
		first = '𝙰'
	}
	// Unicode encoded these letters earlier, and left holes in the alphabets.
	var letters, encoded string
	switch first {
	case '𝐴':
		letters, encoded = "h", "ℎ"
	case '𝒜':
		letters, encoded = "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"
	case '𝔄':
		letters, encoded = "CHIRZ", "ℭℌℑℜℨ"
	case '𝔸':
		letters, encoded = "CHNPQRZ", "ℂℍℕℙℚℝℤ"
	}
	if r, ok := translate(c.Rune, letters, encoded); ok {
		return r
	}
	return first + index
}

func (c Char) digit(index rune) rune {
	switch c.Alphabet {
	case Blackboard:
		return '𝟘' + index
	case Sans:
		return c.pick('𝟢', '𝟬') + index
	case Typewriter:
		return '𝟶' + index
	}
	return c.pick(c.Rune, '𝟎'+index)
}

func (c Char) greek(index rune, italic bool) rune {
	if italic {
		return c.pick('𝛢', '𝜜') + index
	}
	return c.pick(c.Rune, '𝚨'+index)
}
