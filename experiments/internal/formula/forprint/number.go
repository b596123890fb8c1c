package forprint

import (
	"math"
	"math/big"
	"strconv"

	"optreport/experiments/internal/formula/expr"
)

// maxBits bounds the size of a number. Every float64 fits.
const maxBits = 4096

// number is exact, so that 3 * 2/3 is 2. It prints as a decimal if it came from one.
type number struct {
	*big.Rat
	decimal bool
}

func integer(k int) number { return number{Rat: big.NewRat(int64(k), 1)} }

func fromFloat(v float64) number {
	r, ok := new(big.Rat).SetString(strconv.FormatFloat(v, 'g', -1, 64))
	if !ok {
		giveUp()
	}
	return number{r, !r.IsInt()}
}

func (p number) checked() number {
	if p.Num().BitLen()+p.Denom().BitLen() > maxBits {
		giveUp()
	}
	p.decimal = p.decimal && !p.IsInt()
	return p
}

func (p number) plus(q number) number {
	return number{new(big.Rat).Add(p.Rat, q.Rat), p.decimal || q.decimal}.checked()
}

func (p number) times(q number) number {
	return number{new(big.Rat).Mul(p.Rat, q.Rat), p.decimal || q.decimal}.checked()
}

func (p number) negated() number { return number{new(big.Rat).Neg(p.Rat), p.decimal} }

func (p number) inverse() number { return number{new(big.Rat).Inv(p.Rat), p.decimal} }

func (p number) toThe(k int) number {
	if k < 0 {
		return p.inverse().toThe(-k)
	}
	power := integer(1)
	for range k {
		power = power.times(p)
	}
	return power
}

func (p number) floor() number {
	return number{Rat: new(big.Rat).SetInt(new(big.Int).Div(p.Num(), p.Denom()))}
}

func (p number) float() float64 {
	v, _ := p.Float64()
	return v
}

// small returns p if it is a whole number of modest size.
func (p number) small() (int, bool) {
	if !p.IsInt() || p.Num().BitLen() > 30 {
		return 0, false
	}
	return int(p.Num().Int64()), true
}

func (p number) is(k int) bool {
	whole, ok := p.small()
	return ok && whole == k
}

// parts returns the size of p as a numerator and a denominator, which is 1 for a decimal.
func (p number) parts() (top, bottom float64) {
	v := math.Abs(p.float())
	if math.IsInf(v, 0) || v == 0 && p.Sign() != 0 {
		giveUp()
	}
	const longest = len("1.23456789e+00")
	// 220.2 reads better than 1101/5.
	places, ends := p.FloatPrec()
	decimal := p.decimal || ends && places <= 2 && v > 10
	if decimal && len(strconv.FormatFloat(v, 'e', -1, 64)) <= longest || p.Num().BitLen() > 24 || p.Denom().BitLen() > 24 {
		return v, 1
	}
	return math.Abs(float64(p.Num().Int64())), float64(p.Denom().Int64())
}

// giveUp abandons a derivative that cannot be printed in the form being tried.
func giveUp() { expr.Fail(expr.Origin{}, "", "too long to print") }
