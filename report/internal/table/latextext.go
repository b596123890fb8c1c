package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"optreport/plotting/typeset"
	"optreport/report/internal/content"
)

// pairs reads a table written as "key value key value".
func pairs(table string) map[string]string {
	m := make(map[string]string)
	for pair := range slices.Chunk(strings.Fields(table), 2) {
		m[pair[0]] = pair[1]
	}
	return m
}

// These tables keep the output ASCII and within LaTeX's default fonts.
var (
	textSymbols = pairs(`\ \textbackslash{} { \{ } \} $ \$ & \& # \# % \% _ \_ ^ \textasciicircum{} ~ \textasciitilde{}
		< \textless{} > \textgreater{} | \textbar{} " \texttt{\char34} – -- — --- ’ ' ” '' … \dots{} ß \ss{} æ \ae{} Æ \AE{}
		œ \oe{} Œ \OE{} ø \o{} Ø \O{} ł \l{} Ł \L{} ı \i{} § \S{} ¶ \P{} £ \pounds{} © \copyright{} € EUR
		• \textbullet{} ‘ \textquoteleft{} “ \textquotedblleft{} ` + "` \\textasciigrave{}")
	accents     = pairs("\u0300 \\` \u0301 \\' \u0302 \\^ \u0303 \\~ \u0304 \\= \u0306 \\u \u0307 \\. \u0308 \\\" \u030a \\r \u030b \\H \u030c \\v \u0327 \\c \u0323 \\d")
	mathSymbols = pairs(`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda
		μ \mu µ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega
		Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega
		− - × \times · \cdot ± \pm ÷ \div ≤ \leq ≥ \geq ≠ \neq ≈ \approx ∞ \infty ∇ \nabla ∂ \partial ‖ \| √ \surd ∑ \sum ∈ \in
		† \dagger ‡ \ddagger → \to ← \gets ° {}^\circ ′ {}' ⊤ \top ℓ \ell ∗ \ast ⋆ \star ⁻ {}^{-} ⁺ {}^{+} ⁰ {}^0 ¹ {}^1 ² {}^2 ³ {}^3 ⁴ {}^4 ⁵ {}^5 ⁶ {}^6
		⁷ {}^7 ⁸ {}^8 ⁹ {}^9 ₀ {}_0 ₁ {}_1 ₂ {}_2 ₃ {}_3 ₄ {}_4 ₅ {}_5 ₆ {}_6 ₇ {}_7 ₈ {}_8 ₉ {}_9 ₖ {}_k ᵢ {}_i ᵀ {}^\top`)
	// Commands of other packages, and the nearest that LaTeX and amsmath have.
	substitutes = pairs(`mathbb \mathbf mathscr \mathcal mathfrak \mathrm bm \boldsymbol leqslant \leq geqslant \geq lt < gt >
		varnothing \emptyset coloneqq := intercal \top argmin \operatorname*{arg\,min} argmax \operatorname*{arg\,max}`)
)

// plainCommands are those that pass into an export. Maths that uses any other
// is exported as its plain text.
const plainCommands = ` alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi varpi rho varrho
 sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega
 frac tfrac dfrac binom sqrt sum prod int left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr limits nolimits
 mathrm mathbf mathit mathsf mathtt mathcal boldsymbol text textrm textit textbf texttt operatorname mathop mathrel mathbin
 hat bar tilde vec dot ddot check breve widehat widetilde overline underline overset underset stackrel
 times cdot pm mp div ast star circ bullet oplus otimes odot cap cup setminus wedge vee land lor neg dagger ddagger
 le leq ge geq ne neq ll gg approx sim simeq cong equiv propto prec succ preceq succeq in notin ni subset subseteq supset supseteq
 perp parallel mid not to gets mapsto leftarrow rightarrow Leftarrow Rightarrow Leftrightarrow uparrow downarrow implies iff
 infty nabla partial top bot ell prime emptyset forall exists dots ldots cdots vdots ddots colon backslash
 vert Vert lvert rvert lVert rVert langle rangle lfloor rfloor lceil rceil lbrace rbrace quad qquad displaystyle textstyle scriptstyle
 exp log ln lg sin cos tan cot sinh cosh tanh arcsin arccos arctan min max inf sup lim liminf limsup arg det dim ker deg bmod pmod `

func latexLabel(label string) string {
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '-'
	}, label)
}

func latexInlines(in content.Inlines) string {
	var b strings.Builder
	for _, s := range in.Joined() {
		text := latexText(s.Text)
		switch s.Kind {
		case content.MathSpan:
			var ok bool
			if text, ok = latexMath(s.Text); !ok {
				text = latexText(content.Inlines{s}.Plain())
			}
		case content.CodeSpan:
			text = `\texttt{` + text + "}"
		case content.ReferenceSpan, content.NumberSpan:
			text = `\ref{` + latexLabel(s.Text) + "}"
			if noun := content.Noun(s.Text); noun != "" && s.Kind == content.ReferenceSpan {
				text = noun + "~" + text
			}
		case content.FootnoteSpan:
			text = " (" + latexInlines(noteText(s)) + ")"
		case content.BreakSpan:
			text = " "
		}
		if s.Italic {
			text = `\emph{` + text + "}"
		}
		if s.Bold {
			text = `\textbf{` + text + "}"
		}
		b.WriteString(text)
	}
	return b.String()
}

// latexText escapes s. A character that LaTeX's default fonts lack prints as
// its code point, such as [U+0416].
func latexText(s string) string {
	var b strings.Builder
	s = norm.NFC.String(s)
	for i, r := range s {
		letter := []rune(norm.NFD.String(string(r)))
		switch {
		case textSymbols[string(r)] != "":
			b.WriteString(textSymbols[string(r)])
		case mathSymbols[string(r)] != "":
			b.WriteString(`\ensuremath{` + mathSymbols[string(r)] + "}")
		case r == '\u00a0':
			b.WriteByte('~')
		case r == '\u2009' || r == '\u202f':
			b.WriteString(`\,`)
		case unicode.IsSpace(r) || unicode.IsControl(r):
			b.WriteByte(' ')
		case strings.HasPrefix(s[i:], "--"):
			b.WriteString("-{}")
		case r < utf8.RuneSelf:
			b.WriteRune(r)
		case len(letter) == 2 && letter[0] < utf8.RuneSelf && accents[string(letter[1])] != "":
			fmt.Fprintf(&b, "%s{%c}", accents[string(letter[1])], letter[0])
		default:
			fmt.Fprintf(&b, "[%U]", r)
		}
	}
	return b.String()
}

// latexMath returns tex between dollar signs, if it is sure to compile.
func latexMath(tex string) (string, bool) {
	if _, err := typeset.Math(tex, typeset.Style{}); err != nil || strings.Contains(tex, "^^") {
		return "", false
	}
	var b strings.Builder
	for i := 0; i < len(tex); {
		r, size := utf8.DecodeRuneInString(tex[i:])
		i += size
		switch {
		case r == '\\':
			name := tex[i : len(tex)-len(strings.TrimLeftFunc(tex[i:], isASCIILetter))]
			switch {
			case name == "" && i < len(tex) && strings.ContainsRune(`,;:! {}|%$&#_`, rune(tex[i])):
				name = tex[i : i+1]
				b.WriteString(`\` + name)
			case substitutes[name] != "":
				b.WriteString(substitutes[name])
			case name != "" && strings.Contains(strings.ReplaceAll(plainCommands, "\n", " "), " "+name+" "):
				b.WriteString(`\` + name)
			default:
				return "", false
			}
			i += len(name)
		case mathSymbols[string(r)] != "":
			b.WriteString(`\ensuremath{` + mathSymbols[string(r)] + "}")
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		case r >= utf8.RuneSelf || unicode.IsControl(r) || strings.ContainsRune("%#&$", r):
			return "", false
		default:
			b.WriteRune(r)
		}
	}
	// In \text{..} these are letters to us, and errors to TeX.
	if mathInTextPattern().MatchString(tex) {
		return "", false
	}
	if strings.TrimSpace(tex) == "" {
		return "", true
	}
	return "$" + b.String() + "$", true
}

var mathInTextPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\text[a-z]*\s*\{(?:[^{}\\]|\\[^a-zA-Z])*(?:[_^{]|\\[a-zA-Z])`)
})

func isASCIILetter(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }
