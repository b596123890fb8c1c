package otf

// Constant names a length in the MATH table. The order is that of the table.
type Constant int

// The constants, named as in the OpenType specification.
const (
	MathLeading Constant = iota
	AxisHeight
	AccentBaseHeight
	FlattenedAccentBaseHeight
	SubscriptShiftDown
	SubscriptTopMax
	SubscriptBaselineDropMin
	SuperscriptShiftUp
	SuperscriptShiftUpCramped
	SuperscriptBottomMin
	SuperscriptBaselineDropMax
	SubSuperscriptGapMin
	SuperscriptBottomMaxWithSubscript
	SpaceAfterScript
	UpperLimitGapMin
	UpperLimitBaselineRiseMin
	LowerLimitGapMin
	LowerLimitBaselineDropMin
	StackTopShiftUp
	StackTopDisplayStyleShiftUp
	StackBottomShiftDown
	StackBottomDisplayStyleShiftDown
	StackGapMin
	StackDisplayStyleGapMin
	StretchStackTopShiftUp
	StretchStackBottomShiftDown
	StretchStackGapAboveMin
	StretchStackGapBelowMin
	FractionNumeratorShiftUp
	FractionNumeratorDisplayStyleShiftUp
	FractionDenominatorShiftDown
	FractionDenominatorDisplayStyleShiftDown
	FractionNumeratorGapMin
	FractionNumDisplayStyleGapMin
	FractionRuleThickness
	FractionDenominatorGapMin
	FractionDenomDisplayStyleGapMin
	SkewedFractionHorizontalGap
	SkewedFractionVerticalGap
	OverbarVerticalGap
	OverbarRuleThickness
	OverbarExtraAscender
	UnderbarVerticalGap
	UnderbarRuleThickness
	UnderbarExtraDescender
	RadicalVerticalGap
	RadicalDisplayStyleVerticalGap
	RadicalRuleThickness
	RadicalExtraAscender
	RadicalKernBeforeDegree
	RadicalKernAfterDegree
)

// Math is a face with a MATH table. Its methods take glyphs of any face, and
// give neutral answers for those of another.
type Math struct {
	*Face
	ScriptScale, ScriptScriptScale float64
	DisplayOperatorMinHeight       float64
	RadicalDegreeRaise             float64 // a share of the height of the radical sign
	MinConnectorOverlap            float64

	constants, glyphInfo, variants table
	scriptLookups                  []table
}

// NewMath reads the MATH table and the script variants of f.
func NewMath(f *Face) *Math {
	t := f.data.named("MATH")
	m := &Math{Face: f, constants: t.child(4), glyphInfo: t.child(6), variants: t.child(8)}
	m.ScriptScale = float64(m.constants.i16(0)) / 100
	m.ScriptScriptScale = float64(m.constants.i16(2)) / 100
	m.DisplayOperatorMinHeight = m.em(m.constants.u16(6))
	m.RadicalDegreeRaise = float64(m.constants.i16(8+4*int(RadicalKernAfterDegree+1))) / 100
	m.MinConnectorOverlap = m.em(m.variants.u16(0))
	m.scriptLookups = substitutions(f.data.named("GSUB"), "ssty")
	return m
}

func (m *Math) em(units int) float64 { return float64(units) / m.perEm }

// Constant returns a length from the table.
func (m *Math) Constant(c Constant) float64 { return m.em(m.constants.i16(8 + 4*int(c))) }

func (m *Math) index(coverage table, g *Glyph) (int, bool) {
	if g.Face != m.Face {
		return 0, false
	}
	return coverage.covers(g.ID)
}

func (m *Math) glyphValue(values table, g *Glyph) (float64, bool) {
	i, ok := m.index(values.child(0), g)
	if !ok {
		return 0, false
	}
	return m.em(values.i16(4 + 4*i)), true
}

// Italic returns the italic correction of g.
func (m *Math) Italic(g *Glyph) float64 {
	v, _ := m.glyphValue(m.glyphInfo.child(0), g)
	return v
}

// AccentPoint returns the x at which an accent and its base are lined up.
func (m *Math) AccentPoint(g *Glyph) float64 {
	if v, ok := m.glyphValue(m.glyphInfo.child(2), g); ok {
		return v
	}
	return (g.Bounds.Min.X + g.Bounds.Max.X) / 2
}

// Corner is a place where a script meets its base.
type Corner int

// The corners, in the order of the table.
const (
	TopRight Corner = iota
	TopLeft
	BottomRight
	BottomLeft
)

// CornerKern returns how far a neighbour at the given height moves from a corner of g.
func (m *Math) CornerKern(g *Glyph, corner Corner, height float64) float64 {
	info := m.glyphInfo.child(6)
	i, ok := m.index(info.child(0), g)
	if !ok {
		return 0
	}
	kerns := info.child(4 + 8*i + 2*int(corner))
	n, step := kerns.u16(0), 0
	for step < n && height >= m.em(kerns.i16(2+4*step)) {
		step++
	}
	return m.em(kerns.i16(2 + 4*(n+step)))
}

// Variant is one size of a glyph that can grow.
type Variant struct {
	Glyph  *Glyph
	Length float64
}

// Part is a piece from which a glyph of any size is assembled.
type Part struct {
	Glyph                        *Glyph
	StartConnector, EndConnector float64
	Length                       float64
	Repeats                      bool
}

// Growth returns the sizes of g from small to large, and its parts from the bottom or the left.
func (m *Math) Growth(g *Glyph, horizontal bool) (variants []Variant, parts []Part) {
	coverage, first := m.variants.child(2), 0
	if horizontal {
		coverage, first = m.variants.child(4), m.variants.u16(6)
	}
	i, ok := m.index(coverage, g)
	if !ok {
		return nil, nil
	}
	sizes := m.variants.child(10 + 2*(first+i))
	for k := range sizes.u16(2) {
		variants = append(variants, Variant{m.Glyph(ID(sizes.u16(4 + 4*k))), m.em(sizes.u16(6 + 4*k))})
	}
	assembly := sizes.child(0)
	for k := range assembly.u16(4) {
		p := assembly.from(6 + 10*k)
		parts = append(parts, Part{m.Glyph(ID(p.u16(0))), m.em(p.u16(2)), m.em(p.u16(4)), m.em(p.u16(6)), p.u16(8)&1 != 0})
	}
	return variants, parts
}

// ScriptVariant returns the form of g drawn for scripts (level 1) or their scripts (level 2).
func (m *Math) ScriptVariant(g *Glyph, level int) *Glyph {
	if level == 0 {
		return g
	}
	for _, lookup := range m.scriptLookups {
		if i, ok := m.index(lookup.child(2), g); ok {
			set := lookup.child(6 + 2*i)
			return m.Glyph(ID(set.u16(2 * min(level, set.u16(0)))))
		}
	}
	return g
}

// substitutions returns the alternate-substitution subtables of a GSUB feature.
func substitutions(gsub table, tag string) []table {
	const alternate, extension = 3, 7
	features, lookups := gsub.child(6), gsub.child(8)
	var found []table
	for i := 0; i < features.u16(0) && found == nil; i++ {
		if !features.hasTag(2+6*i, tag) {
			continue
		}
		feature := features.child(6 + 6*i)
		for j := range feature.u16(2) {
			lookup := lookups.child(2 + 2*feature.u16(4+2*j))
			for k := range lookup.u16(4) {
				kind, sub := lookup.u16(0), lookup.child(6+2*k)
				if kind == extension {
					kind, sub = sub.u16(2), sub.from(sub.u32(4))
				}
				if kind == alternate {
					found = append(found, sub)
				}
			}
		}
	}
	return found
}
