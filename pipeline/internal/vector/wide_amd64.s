#include "go_asm.h"
#include "textflag.h"

// Every loop has its operands at SI and DI, which step by R8 and R9, its results at DX, and the count in CX.

// OPERAND points at a Value's numbers. One that is the same for all is copied four times to the
// stack, and has a step of zero.
#define OPERAND(at, step, spare, ready) \
	VBROADCASTSD Value_One(at), Y0; \
	MOVQ    Value_Each(at), at; \
	MOVQ    $32, step; \
	TESTQ   at, at; \
	JNZ     ready; \
	LEAQ    spare(SP), at; \
	VMOVUPD Y0, (at); \
	XORQ    step, step; \
ready:

#define OPERANDS \
	OPERAND(SI, R8, 0, haveA); \
	OPERAND(DI, R9, 32, haveB)

// EACH loads the operands into Y0 and Y1, and does `four` for four members at a time. It then does
// `one` for each that is left, whose operands fill all four places. It ends at the label done.
#define EACH(four, one, fours, rest, ones) \
	SUBQ    $4, CX; \
	JLT     rest; \
fours: \
	VMOVUPD (SI), Y0; \
	VMOVUPD (DI), Y1; \
	four; \
	ADDQ    R8, SI; \
	ADDQ    R9, DI; \
	ADDQ    $32, DX; \
	SUBQ    $4, CX; \
	JGE     fours; \
rest: \
	ADDQ    $4, CX; \
	JZ      done; \
	SHRQ    $2, R8; \
	SHRQ    $2, R9; \
ones: \
	VBROADCASTSD (SI), Y0; \
	VBROADCASTSD (DI), Y1; \
	one; \
	ADDQ    R8, SI; \
	ADDQ    R9, DI; \
	ADDQ    $8, DX; \
	DECQ    CX; \
	JNZ     ones; \
	JMP     done

#define STORE4 VMOVUPD Y0, (DX)
#define STORE1 VMOVSD X0, (DX)

// FILL stores what `result` leaves in Y0, if the operation in AX is op.
#define FILL(op, result, fours, rest, ones, other) \
	CMPB AX, $op; \
	JNE  other; \
	EACH(result; STORE4, result; STORE1, fours, rest, ones); \
other:

// The tests of VCMPPD.
#define EQ $0x00
#define UNORDERED $0x03
#define LT $0x11
#define LE $0x12
#define GT $0x1e

#define ADD VADDPD Y1, Y0, Y0
#define SUBTRACT VSUBPD Y1, Y0, Y0
#define MULTIPLY VMULPD Y1, Y0, Y0
#define DIVIDE VDIVPD Y1, Y0, Y0
#define FLOOR VROUNDPD $1, Y0, Y0
#define CEILING VROUNDPD $2, Y0, Y0
#define NEAREST VANDPD Y5, Y0, Y2; VORPD Y6, Y2, Y2; VADDPD Y2, Y0, Y0; VROUNDPD $3, Y0, Y0

// The instructions favor one operand where either is NaN or both are zero, and Go's min and max do not.
#define MIN VMINPD Y1, Y0, Y2; VMINPD Y0, Y1, Y0; VORPD Y2, Y0, Y0
#define MAX VCMPPD UNORDERED, Y1, Y0, Y3; VMAXPD Y1, Y0, Y2; VMAXPD Y0, Y1, Y0; VANDPD Y2, Y0, Y0; VORPD Y3, Y0, Y0

// TRUTH is 1 (in Y4), 0 or NaN.
#define TRUTH(test) VCMPPD UNORDERED, Y1, Y0, Y3; VCMPPD test, Y1, Y0, Y0; VANDPD Y4, Y0, Y0; VORPD Y3, Y0, Y0
#define LESS TRUTH(LT)
#define LESS_OR_EQUAL TRUTH(LE)
#define EQUAL TRUTH(EQ)

DATA unity<>(SB)/8, $1.0
GLOBL unity<>(SB), RODATA|NOPTR, $8

DATA signAndUnderHalf<>+0(SB)/8, $0x8000000000000000
DATA signAndUnderHalf<>+8(SB)/8, $0x3fdfffffffffffff
GLOBL signAndUnderHalf<>(SB), RODATA|NOPTR, $16

// func fillWide(op Op, out []float64, a, b *Value) (known bool)
TEXT ·fillWide(SB), NOSPLIT, $64-49
	MOVBLZX op+0(FP), AX
	MOVQ    out_base+8(FP), DX
	MOVQ    out_len+16(FP), CX
	MOVQ    a+32(FP), SI
	MOVQ    b+40(FP), DI
	MOVB    $1, known+48(FP)
	OPERANDS
	FILL(const_Multiply, MULTIPLY, multiply4, multiplyRest, multiply1, notMultiply)
	FILL(const_Add, ADD, add4, addRest, add1, notAdd)
	FILL(const_Subtract, SUBTRACT, subtract4, subtractRest, subtract1, notSubtract)
	FILL(const_Divide, DIVIDE, divide4, divideRest, divide1, notDivide)
	FILL(const_Min, MIN, min4, minRest, min1, notMin)
	FILL(const_Max, MAX, max4, maxRest, max1, notMax)
	FILL(const_Floor, FLOOR, floor4, floorRest, floor1, notFloor)
	FILL(const_Ceiling, CEILING, ceiling4, ceilingRest, ceiling1, notCeiling)
	VBROADCASTSD signAndUnderHalf<>+0(SB), Y5
	VBROADCASTSD signAndUnderHalf<>+8(SB), Y6
	FILL(const_Nearest, NEAREST, nearest4, nearestRest, nearest1, notNearest)
	VBROADCASTSD unity<>(SB), Y4
	FILL(const_Less, LESS, less4, lessRest, less1, notLess)
	FILL(const_LessOrEqual, LESS_OR_EQUAL, atMost4, atMostRest, atMost1, notAtMost)
	FILL(const_Equal, EQUAL, equal4, equalRest, equal1, notEqual)
	MOVB    $0, known+48(FP)

done:
	VZEROUPPER
	RET

#define ADD_TO4 MULTIPLY; VADDPD (DX), Y0, Y0; STORE4
#define ADD_TO1 MULTIPLY; VADDSD (DX), X0, X0; STORE1

// func addToWide(sums []float64, a, b *Value)
TEXT ·addToWide(SB), NOSPLIT, $64-40
	MOVQ sums_base+0(FP), DX
	MOVQ sums_len+8(FP), CX
	MOVQ a+24(FP), SI
	MOVQ b+32(FP), DI
	OPERANDS
	EACH(ADD_TO4, ADD_TO1, fours, rest, ones)

done:
	VZEROUPPER
	RET

// STILL keeps the places of `all` set while the test holds in them, and HELD says whether all four are.
#define STILL(test, all) VCMPPD test, Y1, Y0, Y2; VANDPD Y2, all, all
#define ORDER STILL(LT, Y4); STILL(GT, Y5); STILL(EQ, Y6)
#define HELD(all) VMOVMSKPD all, AX; CMPL AX, $15

// func orderWide(size int, a, b *Value) (below, above, equal bool)
TEXT ·orderWide(SB), NOSPLIT, $64-27
	MOVQ    size+0(FP), CX
	MOVQ    a+8(FP), SI
	MOVQ    b+16(FP), DI
	OPERANDS
	VXORPD  Y4, Y4, Y4
	VCMPPD  EQ, Y4, Y4, Y4
	VMOVUPD Y4, Y5
	VMOVUPD Y4, Y6
	EACH(ORDER, ORDER, fours, rest, ones)

done:
	HELD(Y4)
	SETEQ below+24(FP)
	HELD(Y5)
	SETEQ above+25(FP)
	HELD(Y6)
	SETEQ equal+26(FP)
	VZEROUPPER
	RET
