package kernel

import "encoding/binary"

// assembler encodes the few x86-64 instructions that the loops use.
//
// A loop is called with RDI at the runner's stream headers, RSI at its scalars and RDX holding the count. It keeps
// the element number in RCX and its end in R8, uses RAX for addresses, and touches no stack.
type assembler []byte

// operand is a vector register, a scalar of the runner, or the current element of the stream that RAX points to.
type operand struct {
	kind  operandKind
	index int
}

type operandKind uint8

const (
	inRegister operandKind = iota
	inScalars
	inStream
)

func register(r int) operand { return operand{inRegister, r} }
func scalarAt(i int) operand { return operand{inScalars, i} }

// instruction is a VEX opcode with its map and prefix.
type instruction struct{ table, prefix, opcode byte }

const (
	prefixPacked = 1 // 66
	prefixSingle = 3 // F2
)

var (
	vload      = instruction{1, prefixPacked, 0x10}
	vstore     = instruction{1, prefixPacked, 0x11}
	vunpckhi   = instruction{1, prefixPacked, 0x15}
	vsqrt      = instruction{1, prefixPacked, 0x51}
	vand       = instruction{1, prefixPacked, 0x54}
	vandn      = instruction{1, prefixPacked, 0x55}
	vxor       = instruction{1, prefixPacked, 0x57}
	vadd       = instruction{1, prefixPacked, 0x58}
	vmul       = instruction{1, prefixPacked, 0x59}
	vsub       = instruction{1, prefixPacked, 0x5C}
	vdiv       = instruction{1, prefixPacked, 0x5E}
	vcmp       = instruction{1, prefixPacked, 0xC2}
	vbroadcast = instruction{2, prefixPacked, 0x19}
	vround     = instruction{3, prefixPacked, 0x09}
	vextract   = instruction{3, prefixPacked, 0x19}
	vblend     = instruction{3, prefixPacked, 0x4B}
)

// The immediates of vcmp and vround.
const (
	compareEq, compareLt, compareLe, compareNe = 0, 1, 2, 4
	roundDown                                  = 9
)

// single returns the form of a move or of arithmetic that works on one number.
func (in instruction) single() instruction {
	in.prefix = prefixSingle
	return in
}

func (a *assembler) bytes(b ...byte) { *a = append(*a, b...) }

func (a *assembler) int32(v int) { *a = binary.LittleEndian.AppendUint32(*a, uint32(v)) }

// vex emits reg = first op second, on 256 bits when wide. Instructions with one source take 0 as first.
func (a *assembler) vex(in instruction, wide bool, reg, first int, second operand, immediate ...byte) {
	extension := byte(0xE0)
	if reg >= 8 {
		extension &^= 0x80
	}
	if second.kind == inRegister && second.index >= 8 {
		extension &^= 0x20
	}
	third := byte(^first&15)<<3 | in.prefix
	if wide {
		third |= 4
	}
	a.bytes(0xC4, extension|in.table, third, in.opcode)
	field := byte(reg&7) << 3
	switch second.kind {
	case inRegister:
		a.bytes(0xC0 | field | byte(second.index&7))
	case inScalars:
		a.bytes(0x86 | field) // [RSI + disp32]
		a.int32(8 * second.index)
	case inStream:
		a.bytes(0x04|field, 0xC8) // [RAX + 8·RCX]
	}
	a.bytes(immediate...)
}

const sliceHeaderSize = 24

// stream points RAX at a stream and returns its current element.
func (a *assembler) stream(s int) operand {
	a.bytes(0x48, 0x8B, 0x87) // MOV RAX, [RDI + disp32]
	a.int32(sliceHeaderSize * s)
	return operand{kind: inStream}
}

// start sets RCX to 0.
func (a *assembler) start() { a.bytes(0x31, 0xC9) }

// loop repeats body, advancing RCX by stride, while a whole stride of elements remains.
func (a *assembler) loop(stride int, body func()) {
	a.bytes(0x49, 0x89, 0xD0)                // MOV R8, RDX
	a.bytes(0x49, 0x83, 0xE0, byte(-stride)) // AND R8, −stride
	a.bytes(0x4C, 0x39, 0xC1, 0x0F, 0x8D)    // CMP RCX, R8; JGE end
	a.int32(0)
	top := len(*a)
	body()
	a.bytes(0x48, 0x83, 0xC1, byte(stride)) // ADD RCX, stride
	a.bytes(0x4C, 0x39, 0xC1, 0x0F, 0x8C)   // CMP RCX, R8; JL top
	a.int32(top - len(*a) - 4)
	binary.LittleEndian.PutUint32((*a)[top-4:], uint32(len(*a)-top))
}

// finish emits VZEROUPPER and RET.
func (a *assembler) finish() { a.bytes(0xC5, 0xF8, 0x77, 0xC3) }
