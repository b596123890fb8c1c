package texparse

import (
	"strings"
	"sync"
	"unicode/utf8"
)

// symbolNames lists, for each class, the commands that stand for one character.
var symbolNames = [...]string{
	Ord: `alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ
		varkappa ϰ lambda λ mu μ nu ν xi ξ omicron ο pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ
		phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω
		varGamma 𝛤 varDelta 𝛥 varTheta 𝛩 varLambda 𝛬 varXi 𝛯 varPi 𝛱 varSigma 𝛴 varUpsilon 𝛶 varPhi 𝛷 varPsi 𝛹 varOmega 𝛺
		infty ∞ partial ∂ nabla ∇ ell ℓ hbar ℏ imath 𝚤 jmath 𝚥 aleph ℵ wp ℘ Re ℜ Im ℑ emptyset ∅ varnothing ⌀
		forall ∀ exists ∃ nexists ∄ neg ¬ lnot ¬ top ⊤ bot ⊥ angle ∠ triangle △ square □ Box □ blacksquare ■
		Diamond ◊ lozenge ◊ bigstar ★ checkmark ✓ prime ′ degree ° complement ∁ surd √ flat ♭ natural ♮ sharp ♯
		clubsuit ♣ diamondsuit ♢ heartsuit ♡ spadesuit ♠ S § P ¶ dag † ddag ‡ vdots ⋮ backslash \ vert | Vert ‖ | ‖
		% % & & # # $ $ _ _ R ℝ N ℕ Z ℤ`,
	Op: `sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ bigodot ⨀ biguplus ⨄
		bigsqcup ⨆ int ∫ iint ∬ iiint ∭ oint ∮`,
	Bin: `pm ± mp ∓ times × div ÷ cdot ⋅ centerdot · ast ∗ star ⋆ circ ∘ bullet ∙ cap ∩ cup ∪ uplus ⊎ sqcap ⊓ sqcup ⊔
		vee ∨ lor ∨ wedge ∧ land ∧ setminus ∖ smallsetminus ∖ wr ≀ diamond ⋄ oplus ⊕ ominus ⊖ otimes ⊗ oslash ⊘
		odot ⊙ boxplus ⊞ boxtimes ⊠ dagger † ddagger ‡ amalg ⨿ intercal ⊺ ltimes ⋉ rtimes ⋊ triangleleft ◁
		triangleright ▷ bigtriangledown ▽ bigtriangleup △ dotplus ∔`,
	Rel: `le ≤ leq ≤ ge ≥ geq ≥ lt < gt > ne ≠ neq ≠ leqslant ⩽ geqslant ⩾ leqq ≦ geqq ≧ ll ≪ gg ≫ lll ⋘ ggg ⋙
		nless ≮ ngtr ≯ nleq ≰ ngeq ≱ lesssim ≲ gtrsim ≳ lessapprox ⪅ gtrapprox ⪆ lessgtr ≶ equiv ≡ approx ≈ approxeq ≊
		sim ∼ nsim ≁ simeq ≃ cong ≅ ncong ≇ asymp ≍ propto ∝ doteq ≐ triangleq ≜ coloneqq ≔ coloneq ≔ eqqcolon ≕
		prec ≺ succ ≻ preceq ⪯ succeq ⪰ preccurlyeq ≼ succcurlyeq ≽ nprec ⊀ nsucc ⊁ in ∈ notin ∉ ni ∋ owns ∋
		subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊ supsetneq ⊋ nsubseteq ⊈ nsupseteq ⊉ sqsubseteq ⊑
		sqsupseteq ⊒ mid ∣ nmid ∤ parallel ∥ nparallel ∦ perp ⟂ vdash ⊢ dashv ⊣ models ⊨ bowtie ⋈ smile ⌣ frown ⌢
		therefore ∴ because ∵ to → rightarrow → gets ← leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐
		Leftrightarrow ⇔ longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸
		Longleftrightarrow ⟺ mapsto ↦ longmapsto ⟼ uparrow ↑ downarrow ↓ updownarrow ↕ Uparrow ⇑ Downarrow ⇓
		nearrow ↗ searrow ↘ swarrow ↙ nwarrow ↖ hookrightarrow ↪ hookleftarrow ↩ rightharpoonup ⇀ leftharpoonup ↼
		rightleftharpoons ⇌ rightrightarrows ⇉ twoheadrightarrow ↠ leadsto ⇝ rightsquigarrow ⇝ nrightarrow ↛
		nRightarrow ⇏ nLeftrightarrow ⇎`,
	Open:  `{ { lbrace { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ llbracket ⟦ lvert | lVert ‖`,
	Close: `} } rbrace } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rrbracket ⟧ rvert | rVert ‖`,
	Punct: `ldotp . cdotp ⋅`,
	Inner: `ddots ⋱`,
}

// The named functions; those of the second list take limits in displays.
const (
	functionNames = `arccos arcsin arctan arg cos cosh cot coth csc deg dim exp hom ker lg ln log sec sin sinh tan tanh`
	limitNames    = `det gcd inf lim max min Pr sup`
)

// delimiters are the characters that can grow.
const delimiters = `()[]{}⟨⟩⌊⌋⌈⌉⟦⟧|‖/\↑↓↕⇑⇓`

type symbol struct {
	char  rune
	class Class
}

type symbolTable struct {
	byName  map[string]symbol
	classes map[rune]Class // of characters typed directly
}

var symbols = sync.OnceValue(func() symbolTable {
	t := symbolTable{byName: map[string]symbol{}, classes: map[rune]Class{
		'+': Bin, '−': Bin, '=': Rel, ':': Rel, '(': Open, ')': Close, '!': Close, '?': Close, ',': Punct, ';': Punct, '.': Ord,
	}}
	for class, names := range symbolNames {
		fields := strings.Fields(names)
		for i := 0; i < len(fields); i += 2 {
			char, _ := utf8.DecodeRuneInString(fields[i+1])
			t.byName[fields[i]] = symbol{char, Class(class)}
			if _, known := t.classes[char]; !known {
				t.classes[char] = Class(class)
			}
		}
	}
	return t
})

// mathForm returns the mathematical character for which a typed one stands.
func mathForm(r rune) rune {
	switch r {
	case '-', '–', '‐':
		return '−'
	case '*':
		return '∗'
	case '·':
		return '⋅'
	case 'µ':
		return 'μ'
	case '∆':
		return 'Δ'
	}
	return r
}

func (s symbol) atom(f face) Atom {
	a := Atom{Class: s.class, Nucleus: Char{s.char, f.alphabet, f.bold}}
	if s.class == Op && !strings.ContainsRune("∫∬∭∮", s.char) {
		a.Limits = DisplayLimits
	}
	return a
}

// Characters that are scripts by themselves, and what each is a script of.
const (
	raised      = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵏᵀ"
	raisedFrom  = "0123456789+−=()nikT"
	lowered     = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ᵢⱼₖₙ"
	loweredFrom = "0123456789+−=()ijkn"
)

// translate returns the character of to that stands where r does in from.
func translate(r rune, from, to string) (rune, bool) {
	i := strings.IndexRune(from, r)
	if i < 0 {
		return r, false
	}
	return []rune(to)[utf8.RuneCountInString(from[:i])], true
}
