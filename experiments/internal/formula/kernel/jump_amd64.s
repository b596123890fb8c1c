#include "textflag.h"

// The emitted code returns straight to our caller.
TEXT ·jump(SB), NOSPLIT, $0-64
	MOVQ code+0(FP), AX
	MOVQ streams_base+8(FP), DI
	MOVQ scalars_base+32(FP), SI
	MOVQ count+56(FP), DX
	JMP  AX
