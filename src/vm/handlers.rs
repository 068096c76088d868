//! What the fast loop runs in one dispatch: the common ops alone, and the common sequences of them.
//!
//! A handler runs each of its ops in turn, exactly as it would run alone, and leaves early at a jump that is taken.
//! Fusing saves a dispatch, which costs more than most ops do. Chaining, where an op takes the result of the one before
//! it from a machine register, also saves the wait for a store and a load.
//!
//! Adding a handler takes only a row here. The rows are the sequences that run most in `benches/workloads`,
//! and a test fails for any that none of those uses.

use crate::op::Op::{self, *};

/// One op of a sequence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub op: Op,
    /// A bit for each operand that must be the result of the op before.
    pub chained: u8,
}

/// With any operands.
const fn any(op: Op) -> Link {
    Link { op, chained: 0 }
}

/// With the previous result as its first input.
const fn left(op: Op) -> Link {
    Link { op, chained: 1 << op.first_input() }
}

/// With the previous result as its second input.
const fn right(op: Op) -> Link {
    Link { op, chained: 2 << op.first_input() }
}

pub(super) const MAX_LINKS: usize = 4;

/// An op that is not here, nor first in a sequence that matches, takes the general path.
#[rustfmt::skip]
pub(super) const ALONE: &[Op] = &[
    Jump, JumpToLine, JumpToPointer, CallPointer, Return, JumpIfFloatEqual, JumpUnlessFloatEqual, JumpIfFloatLess,
    JumpUnlessFloatLess, JumpIfFloatAtMost, JumpUnlessFloatAtMost, JumpIfWordEqual, JumpUnlessWordEqual,
    JumpIfWordLess, JumpUnlessWordLess, JumpIfRatioEqual, JumpUnlessRatioEqual, JumpIfRatioLess, JumpUnlessRatioLess,
    FloatMove, FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatModulo, FloatPower, FloatMin, FloatMax,
    FloatNegate, FloatAbs, FloatFloor, FloatTrunc, FloatSqrt, FloatExp, FloatLn, FloatSin, FloatCos, FloatEqual,
    FloatLess, FloatAtMost, FloatFromWord, CheckedDivide, CheckedModulo, CheckedAnd, CheckedOr, CheckedXor,
    CheckedShiftLeft, CheckedShiftRight, CheckedSqrt, CheckedPositive, PrintedValue, PrintedNumber, PrintedEqual,
    PrintedLess, PrintedAtMost, RequireSet, WordMove, WordAdd, WordCarry, WordSubtract, WordBorrow, WordMultiply,
    WordMultiplyHigh, WordDivide, WordRemainder, WordSignedDivide, WordScale, WordShiftLeft, WordShiftRight, WordAnd,
    WordOr, WordXor, WordMin, WordMax, WordAbs, WordEqual, WordLess, RatioMove, RatioAdd, RatioSubtract,
    RatioMultiply, RatioDivide, RatioFloorDivide, RatioModulo, RatioNegate, RatioFloor, RatioEqual, RatioLess,
    RatioIsInteger, RatioFromWord, LoadMap, LoadByte, LoadWord, LoadSingle, StoreMap, StoreByte, StoreWord,
    StoreSingle, RandomFloat, RandomWord, FloatCeil, FloatRound, FloatSign, FloatTan, FloatAtan, FloatLog10,
    CheckedRemainder, WordGcd, WordSqrt, WordSine, WordSmallestFactor, WordPowerOfTwo, WordFromFloat,
];

#[rustfmt::skip]
pub(super) const FUSED: &[&[Link]] = &[
    &[any(CheckedDivide), left(FloatAdd)],
    &[any(CheckedModulo), right(PrintedAtMost)],
    &[any(CheckedShiftLeft), left(FloatAdd)],
    &[any(FloatAdd), left(FloatDivide)],
    &[any(FloatAdd), any(FloatMove)],
    &[any(FloatAdd), any(FloatMultiply)],
    &[any(FloatAdd), left(FloatMultiply)],
    &[any(FloatAdd), left(JumpIfFloatLess)],
    &[any(FloatDivide), left(FloatAdd)],
    &[any(FloatEqual), left(FloatFromWord)],
    &[any(FloatFloor), left(FloatAdd)],
    &[any(FloatModulo), left(FloatAdd)],
    &[any(FloatModulo), left(JumpIfFloatEqual)],
    &[any(FloatMove), any(FloatAdd)],
    &[any(FloatMove), left(FloatAdd)],
    &[any(FloatMove), any(FloatMove)],
    &[any(FloatMultiply), left(FloatAdd)],
    &[any(FloatMultiply), left(FloatSubtract)],
    &[any(FloatMultiply), any(Jump)],
    &[any(FloatMultiply), right(FloatSubtract)],
    &[any(FloatNegate), any(FloatAdd)],
    &[any(FloatSubtract), left(FloatAdd)],
    &[any(FloatSubtract), left(FloatMultiply)],
    &[any(FloatSubtract), left(JumpUnlessFloatEqual)],
    &[any(FloatSubtract), left(LoadMap)],
    &[any(LoadMap), left(FloatAdd)],
    &[any(LoadMap), left(JumpUnlessFloatEqual)],
    &[any(PrintedEqual), left(JumpIfWordEqual)],
    &[any(PrintedNumber), left(JumpIfFloatLess)],
    &[any(PrintedValue), left(FloatAdd)],
    &[any(PrintedValue), left(FloatMultiply)],
    &[any(StoreMap), any(FloatAdd)],
    &[any(CheckedDivide), left(FloatAdd), any(FloatNegate)],
    &[any(FloatAdd), any(FloatModulo), left(JumpIfFloatEqual)],
    &[any(FloatAdd), left(FloatModulo), right(StoreMap)],
    &[any(FloatAdd), right(FloatSubtract), left(JumpUnlessFloatEqual)],
    &[any(FloatDivide), left(FloatFloor), left(JumpIfFloatEqual)],
    &[any(FloatDivide), left(FloatFloor), left(JumpUnlessFloatEqual)],
    &[any(FloatMove), any(FloatMove), right(FloatModulo)],
    &[any(FloatMove), any(FloatMove), any(JumpUnlessFloatEqual)],
    &[any(FloatMultiply), any(FloatMultiply), right(FloatSubtract)],
    &[any(FloatMultiply), left(FloatSubtract), left(JumpUnlessFloatEqual)],
    &[any(FloatMultiply), any(JumpIfFloatEqual), any(JumpIfFloatLess)],
    &[any(FloatSubtract), left(LoadMap), any(JumpIfFloatEqual)],
    &[any(LoadMap), any(FloatSubtract), left(LoadMap)],
    &[any(PrintedValue), left(FloatAdd), any(JumpUnlessFloatAtMost)],
    &[any(PrintedValue), any(PrintedValue), right(CheckedModulo)],
    &[any(PrintedValue), any(PrintedValue), any(PrintedValue)],
    &[any(CheckedAnd), right(CheckedXor), left(CheckedAnd), left(FloatMove)],
    &[any(CheckedSqrt), left(FloatAdd), any(FloatAdd), left(JumpIfFloatLess)],
    &[any(FloatAdd), left(FloatModulo), any(FloatSubtract), left(JumpUnlessFloatEqual)],
    &[any(FloatAdd), any(FloatMultiply), left(FloatMultiply), left(FloatAdd)],
    &[any(FloatAdd), right(FloatSubtract), left(FloatAdd), left(JumpUnlessFloatEqual)],
    &[any(FloatModulo), any(FloatMove), any(FloatMove), any(JumpUnlessFloatEqual)],
    &[any(FloatModulo), left(FloatMultiply), left(FloatAdd), left(FloatModulo)],
    &[any(FloatMove), any(FloatAdd), any(FloatSubtract), any(FloatMultiply)],
    &[any(FloatMove), any(FloatMove), any(FloatAdd), left(JumpIfFloatLess)],
    &[any(FloatMultiply), left(FloatAdd), left(CheckedModulo), any(FloatMove)],
    &[any(FloatMultiply), left(FloatAdd), left(FloatMultiply), left(FloatAdd)],
    &[any(FloatMultiply), left(FloatAdd), left(FloatSubtract), left(JumpUnlessFloatEqual)],
    &[any(FloatMultiply), left(FloatMultiply), left(FloatAdd), left(FloatMultiply)],
    &[any(FloatMultiply), right(FloatSubtract), left(FloatMultiply), left(FloatSubtract)],
    &[any(FloatSubtract), left(FloatMultiply), left(FloatAdd), left(FloatMove)],
    &[any(FloatSubtract), left(LoadMap), right(StoreMap), any(FloatMove)],
    &[any(PrintedValue), left(CheckedModulo), left(JumpUnlessFloatAtMost), any(JumpIfFloatAtMost)],
    &[any(StoreByte), any(LoadByte)],
    &[any(StoreByte), any(WordAdd)],
    &[any(WordAdd), any(JumpIfWordLess)],
    &[any(WordAdd), left(JumpIfWordLess)],
    &[any(WordAdd), left(JumpUnlessWordEqual)],
    &[any(WordAdd), left(WordMultiply)],
    &[any(WordAdd), left(WordRemainder)],
    &[any(WordAnd), left(JumpIfWordEqual)],
    &[any(WordAnd), left(WordAdd)],
    &[any(WordMove), any(JumpIfWordLess)],
    &[any(WordMove), any(JumpUnlessWordEqual)],
    &[any(WordMove), any(WordMove)],
    &[any(WordMove), left(WordMultiply)],
    &[any(WordMultiply), left(WordAdd)],
    &[any(WordRemainder), left(JumpIfWordEqual)],
    &[any(WordShiftLeft), left(WordXor)],
    &[any(WordShiftRight), left(JumpUnlessWordEqual)],
    &[any(WordSubtract), left(JumpUnlessWordEqual)],
    &[any(WordSubtract), left(LoadWord)],
    &[any(LoadWord), left(WordAdd), right(StoreWord)],
    &[any(WordAdd), left(LoadByte), left(JumpIfWordEqual)],
    &[any(WordMove), left(WordAdd), any(JumpIfWordLess)],
    &[any(WordShiftLeft), any(WordSubtract), left(JumpUnlessWordEqual)],
    &[any(WordShiftLeft), left(WordXor), any(Jump)],
    &[any(JumpIfWordLess), any(WordShiftLeft), left(WordXor), any(Jump)],
    &[any(LoadByte), any(WordAdd), left(LoadByte), left(JumpUnlessWordLess)],
    &[any(WordAdd), left(StoreByte), any(WordAdd), left(JumpIfWordLess)],
    &[any(WordRemainder), any(WordMove), any(WordMove), any(JumpUnlessWordEqual)],
    &[any(WordShiftLeft), left(WordXor), left(WordAnd), left(WordAdd)],
    &[any(WordShiftLeft), left(WordXor), left(WordShiftRight), left(WordXor)],
    &[any(WordSignedDivide), right(WordSubtract), left(WordSignedDivide), left(WordAdd)],
];

/// Handlers are numbered through [`ALONE`] and then [`FUSED`]. Any later number is the general path.
pub(super) const fn link(handler: usize, position: usize) -> Option<Link> {
    match handler.checked_sub(ALONE.len()) {
        None if position == 0 => Some(any(ALONE[handler])),
        Some(row) if row < FUSED.len() && position < FUSED[row].len() => Some(FUSED[row][position]),
        _ => None,
    }
}
