//! The sequences of ops that the fast loop runs in one dispatch.
//!
//! A dispatch costs more than most ops do, so speed comes from making few of them. A handler runs each of its ops in
//! turn, exactly as it would run alone, and leaves early at a jump that is taken. Adding one takes only a row here.

use std::ops::ControlFlow;

use crate::op::Op;

/// Something that can run the op numbered `OP`, or say why it must leave the sequence.
pub(super) trait Execute {
    type Leave;

    fn execute<const OP: u8>(&mut self) -> ControlFlow<Self::Leave>;
    /// For an instruction that has no handler of its own.
    fn general(&mut self) -> Self::Leave;
}

macro_rules! handlers {
    (alone: $($single:ident),*; $($name:ident = $($op:ident)+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub(super) enum Handler {
            General,
            $($single,)*
            $($name,)*
        }

        pub(super) const SEQUENCES: &[(Handler, &[Op])] = &[
            $((Handler::$single, &[Op::$single]),)*
            $((Handler::$name, &[$(Op::$op),+]),)*
        ];

        impl Handler {
            #[inline(always)]
            pub(super) fn run<Cpu: Execute>(self, cpu: &mut Cpu) -> ControlFlow<Cpu::Leave> {
                match self {
                    Self::General => ControlFlow::Break(cpu.general()),
                    $(Self::$single => cpu.execute::<{ Op::$single as u8 }>(),)*
                    $(Self::$name => {
                        $(cpu.execute::<{ Op::$op as u8 }>()?;)+
                        ControlFlow::Continue(())
                    })*
                }
            }
        }
    };
}

handlers! {
    alone:
        Jump, JumpToLine, JumpToPointer,
        JumpIfFloatEqual, JumpUnlessFloatEqual, JumpIfFloatLess, JumpUnlessFloatLess, JumpIfFloatAtMost, JumpUnlessFloatAtMost,
        JumpIfWordEqual, JumpUnlessWordEqual, JumpIfWordLess, JumpUnlessWordLess,
        JumpIfRatioEqual, JumpUnlessRatioEqual, JumpIfRatioLess, JumpUnlessRatioLess,
        FloatMove, FloatAdd, FloatSubtract, FloatMultiply, FloatDivide, FloatModulo, FloatPower, FloatMin, FloatMax,
        FloatNegate, FloatAbs, FloatFloor, FloatTrunc, FloatSqrt, FloatExp, FloatLn, FloatSin, FloatCos,
        FloatEqual, FloatLess, FloatAtMost, FloatFromWord,
        CheckedDivide, CheckedModulo, CheckedAnd, CheckedOr, CheckedXor, CheckedShiftLeft, CheckedShiftRight, CheckedSqrt, CheckedPositive,
        PrintedValue, PrintedNumber, PrintedEqual, PrintedLess, PrintedAtMost, RequireSet,
        WordMove, WordAdd, WordCarry, WordSubtract, WordBorrow, WordMultiply, WordMultiplyHigh, WordDivide, WordRemainder, WordScale,
        WordShiftLeft, WordShiftRight, WordAnd, WordOr, WordXor, WordMin, WordMax, WordAbs, WordEqual, WordLess,
        RatioMove, RatioAdd, RatioSubtract, RatioMultiply, RatioDivide, RatioFloorDivide, RatioModulo, RatioNegate, RatioFloor,
        RatioEqual, RatioLess, RatioIsInteger, RatioFromWord,
        LoadMap, LoadByte, LoadWord, LoadSingle, StoreMap, StoreByte, StoreWord, StoreSingle;
}
