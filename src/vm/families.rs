//! What the fast loop runs in one dispatch, which costs more than several ops do.
//!
//! Each row is a family of [trees](super::trees), and follows from how the languages are written: an expression, an
//! access with its address, a condition, the end of a counted loop. Any tree runs alone. Those that a language's
//! statements are mostly made of form a [`Group`], and run two to a dispatch, in every combination.
//!
//! The compiler puts the latest result on the left of an op that commutes, and adds where a program subtracts a
//! constant, so those forms need no rows. Nor does an op by itself.

use super::trees::Feed::{Any, Left, Right};
use super::trees::{Choice, Family};
use crate::op::Op::{self, *};

/// A dispatch runs any tree of `leading`, and then any of `leading` or `closing`.
pub struct Group {
    pub leading: &'static [Family],
    /// These usually jump, so there is little to gain from what follows them.
    pub closing: &'static [Family],
}

macro_rules! choice {
    ($name:ident, $feed:ident) => {
        macro_rules! $name {
            ($ops:expr) => {
                &[($feed, &$ops)]
            };
        }
    };
}
choice!(any, Any);
choice!(left, Left);
choice!(right, Right);

const RING: [Op; 3] = [FloatAdd, FloatSubtract, FloatMultiply];
const INTO_RING: Choice = &[(Left, &RING), (Right, &[FloatSubtract])];
const ZERO_TESTS: [Op; 2] = [JumpIfFloatEqual, JumpUnlessFloatEqual];
const ORDER_TESTS: [Op; 4] = [JumpIfFloatLess, JumpUnlessFloatLess, JumpIfFloatAtMost, JumpUnlessFloatAtMost];
const WORD_ZERO_TESTS: [Op; 2] = [JumpIfWordEqual, JumpUnlessWordEqual];
const WORD_TESTS: [Op; 4] = [JumpIfWordEqual, JumpUnlessWordEqual, JumpIfWordLess, JumpUnlessWordLess];
const LOADS: [Op; 2] = [LoadByte, LoadWord];
const STORES: [Op; 2] = [StoreByte, StoreWord];
const BIT_OPS: [Op; 5] = [CheckedAnd, CheckedOr, CheckedXor, CheckedShiftLeft, CheckedShiftRight];

/// Floats and the map, with conditions that are spelt as arithmetic and tested for zero.
#[rustfmt::skip]
const FLOATS: Group = Group {
    leading: &[
        &[any!([FloatMove, FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatModulo, LoadMap, StoreMap])],
        &[any!(RING), INTO_RING],
        &[any!([FloatAdd, FloatMultiply]), left!([FloatModulo])],
        // An element as an operand, and as the place of a result.
        &[any!([LoadMap]), INTO_RING],
        &[any!([FloatAdd, FloatSubtract]), left!([LoadMap])],
        &[any!([FloatAdd]), left!([LoadMap]), INTO_RING],
        &[any!([FloatAdd]), left!([StoreMap])],
        &[any!([FloatAdd, FloatSubtract, LoadMap]), right!([StoreMap])],
        &[any!([FloatSubtract]), left!([FloatAbs])],
    ],
    closing: &[
        &[any!([Jump, JumpIfFloatEqual, JumpUnlessFloatEqual])],
        &[any!([FloatSubtract, FloatModulo, LoadMap]), left!(ZERO_TESTS)],
        // Less than, as `abs(a-b)+(a-b)` and as `_(a/b)`.
        &[any!([FloatSubtract]), left!([FloatAbs]), left!([FloatAdd]), left!(ZERO_TESTS)],
        &[any!([FloatDivide]), left!([FloatFloor]), left!(ZERO_TESTS)],
        // A counter that goes to a constant, to `n` and to `n+1`.
        &[any!([FloatAdd]), left!([JumpUnlessFloatEqual, JumpIfFloatLess])],
        &[any!([FloatAdd]), right!([FloatSubtract]), left!([JumpUnlessFloatEqual])],
        &[any!([FloatAdd]), right!([FloatSubtract]), left!([FloatAdd]), left!([JumpUnlessFloatEqual])],
    ],
};

/// Words and the memory.
#[rustfmt::skip]
const WORDS: Group = Group {
    leading: &[
        &[any!([WordMove, WordAdd, WordSubtract, WordMultiply, WordAnd, WordXor, WordShiftLeft, WordShiftRight])],
        &[any!([WordAdd, WordMultiply, WordShiftLeft]), left!([WordAdd])],
        &[any!([LoadByte, LoadWord, StoreByte, StoreWord])],
        &[any!([WordAdd]), &[(Left, &LOADS), (Left, &STORES)]],
        &[any!([WordAdd]), left!(LOADS), left!([WordAdd])],
        // An operation beside its overflow word.
        &[any!([WordCarry]), any!([WordAdd])],
        &[any!([WordMultiplyHigh]), any!([WordMultiply])],
        &[any!([WordRemainder]), any!([WordDivide])],
        &[any!([JumpUnlessWordEqual, JumpUnlessWordLess])],
    ],
    closing: &[
        &[any!([Jump, JumpIfWordEqual, JumpIfWordLess])],
        &[any!([WordAnd]), left!(WORD_ZERO_TESTS)],
        // A count of rounds, a `While` on a counter, and a range, which tests the counter's old value.
        &[any!([WordAdd]), left!([JumpUnlessWordEqual, JumpIfWordLess])],
        &[any!([WordAdd]), any!([JumpIfWordLess])],
        &[any!([WordMove]), left!([WordAdd]), any!([JumpIfWordLess])],
    ],
};

/// Floats that stand for text, each of which is rounded as it is read.
#[rustfmt::skip]
const MACROS: Group = Group {
    leading: &[
        &[any!([FloatMove, FloatAdd, FloatMultiply, PrintedValue, CheckedModulo, CheckedDivide])],
        &[any!([PrintedValue]), &[(Left, &RING), (Left, &[CheckedModulo, CheckedAnd, CheckedXor, CheckedShiftRight])]],
        &[any!([PrintedValue]), any!([PrintedValue]), left!([FloatAdd, FloatMultiply])],
        &[any!([PrintedValue]), left!([FloatMultiply]), left!([FloatAdd])],
        &[any!([PrintedValue]), left!([FloatMultiply, FloatDivide]), left!([FloatFloor])],
        &[any!([FloatAdd, FloatMultiply]), left!([CheckedModulo])],
        &[any!([FloatMultiply]), left!([FloatAdd])],
        &[any!([PrintedValue]), any!([PrintedValue])],
    ],
    closing: &[
        &[any!([Jump, JumpIfFloatEqual, JumpUnlessFloatEqual])],
        &[any!([FloatAdd]), left!([JumpIfFloatLess])],
        &[any!([CheckedModulo]), left!(ZERO_TESTS)],
        // A macro against 0, against other digits, and against another macro.
        &[any!([JumpUnlessFloatEqual]), any!([PrintedEqual]), left!(WORD_ZERO_TESTS)],
        &[any!([JumpUnlessFloatAtMost]), any!([JumpIfFloatAtMost, JumpUnlessFloatAtMost])],
        &[any!([PrintedEqual, PrintedLess]), left!(WORD_ZERO_TESTS)],
    ],
};

/// Singles by pointer. Each literal is pushed, and an assignment is a copy.
#[rustfmt::skip]
const SINGLES: Group = Group {
    leading: &[&[any!([SingleAdd, SingleSubtract, SingleMultiply, SingleDivide, SinglePush, SingleCopy, WordAdd, LoadSingle])]],
    closing: &[
        &[any!([WordAdd]), left!([JumpUnlessWordEqual])],
        &[any!([LoadSingle]), any!([LoadSingle]), any!([JumpIfFloatLess, JumpUnlessFloatLess])],
    ],
};

pub const GROUPS: [Group; 4] = [FLOATS, WORDS, MACROS, SINGLES];

const FLOAT_OPS: [Op; 7] =
    [FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, CheckedDivide, FloatModulo, CheckedModulo];
const INTO_FLOAT_OPS: Choice =
    &[(Left, &FLOAT_OPS), (Right, &[FloatSubtract, FloatDivide, CheckedDivide, CheckedModulo])];
const UNARY: [Op; 5] = [FloatNegate, FloatAbs, FloatFloor, FloatSqrt, CheckedSqrt];
const FUNCTIONS: [Op; 4] = [FloatSin, FloatCos, FloatExp, FloatLn];
const WORD_OPS: [Op; 11] = [
    WordAdd,
    WordSubtract,
    WordMultiply,
    WordDivide,
    WordRemainder,
    WordScale,
    WordShiftLeft,
    WordShiftRight,
    WordAnd,
    WordOr,
    WordXor,
];

/// The trees that only run alone.
#[rustfmt::skip]
pub const SOLITARY: &[Family] = &[
    // Every pair of arithmetic ops, and every chain of three of the commonest.
    &[&[(Any, &FLOAT_OPS), (Any, &UNARY), (Any, &[LoadMap, PrintedValue])], INTO_FLOAT_OPS],
    &[any!(FLOAT_OPS), &[(Left, &UNARY), (Left, &[LoadMap]), (Right, &[StoreMap])]],
    &[any!(RING), INTO_RING, &[(Left, &RING), (Left, &[FloatModulo, LoadMap]), (Right, &[FloatSubtract, StoreMap])]],
    &[any!([FloatAdd]), left!([FloatMultiply, FloatDivide]), left!([FloatFloor])],
    &[any!(RING), left!(FUNCTIONS)],
    &[any!(FUNCTIONS), INTO_RING],
    &[&[(Any, &BIT_OPS), (Any, &[FloatAdd, PrintedValue])], &[(Left, &BIT_OPS), (Left, &[FloatAdd]), (Right, &[CheckedXor, CheckedOr])]],
    &[any!([PrintedValue]), any!([PrintedValue]), right!([FloatSubtract, FloatMin, FloatMax, CheckedDivide, CheckedModulo])],
    &[&[(Any, &WORD_OPS), (Any, &LOADS)], &[(Left, &WORD_OPS), (Right, &[WordSubtract]), (Right, &STORES)]],
    &[any!([LoadSingle]), &[(Left, &UNARY), (Left, &FUNCTIONS)], left!([SinglePush])],
    // A macro's symbol, which must be of the right kind.
    &[any!([MacroSymbol]), left!([WordAdd]), left!([JumpUnlessWordLess])],
    &[any!([MacroSymbol]), left!([WordAdd]), left!([JumpUnlessWordLess]), any!(WORD_ZERO_TESTS)],
    // A comparison as a number.
    &[any!([FloatEqual, FloatLess, FloatAtMost]), left!([FloatFromWord])],
    &[any!([FloatEqual, FloatLess, FloatAtMost]), left!([FloatFromWord]), INTO_RING],
    &[any!([FloatEqual]), left!([WordEqual]), left!([FloatFromWord]), INTO_RING],
    // A branch with the operation before it.
    &[&[(Any, &FLOAT_OPS), (Any, &[FloatFloor, LoadMap, PrintedNumber, CheckedAnd])], &[(Left, &ZERO_TESTS), (Left, &ORDER_TESTS)]],
    &[any!([FloatAbs]), left!([FloatAdd]), left!(ZERO_TESTS)],
    &[&[(Any, &WORD_OPS), (Any, &LOADS)], &[(Left, &WORD_TESTS), (Right, &[JumpIfWordLess, JumpUnlessWordLess])]],
    &[any!([WordAdd]), left!(LOADS), &[(Left, &WORD_TESTS), (Right, &[JumpIfWordLess, JumpUnlessWordLess])]],
    // A call of a subroutine: in Math++, a line number left in a variable.
    &[any!([FloatMove, LoadMap]), any!([JumpToLine])],
    &[&[(Any, &WORD_OPS), (Any, &[WordMove])], any!([CallPointer, Return])],
];
