//! Why a line with some op in it may be slow. Most ops belong to one language, whose words they are described in.

use crate::op::{Op, Type};
use crate::vm::State;

/// A rough cost, to choose among a line's ops by, and the advice. `is_sampled` says that time was spent in this very op.
pub fn on(op: Op, is_sampled: bool, state: &State) -> Option<(u32, &'static str)> {
    use Op::*;
    Some(match op {
        // These mark themselves, so without a sample they have not run, or have cost nothing.
        Delay if is_sampled => (0, "it sleeps"),
        ReadFloat if is_sampled => (0, "it reads the input, and may wait for it"),
        PrintFloat | PrintNumber | PrintSingle | PrintText | PrintMacro | PrintString | PrintBytes | PrintCharacter
        | CloseLine
            if is_sampled =>
        {
            (0, "it prints, which takes far longer than arithmetic")
        }
        TextMath if is_sampled => (
            0,
            "MATH parses its text while running, since a macro holds something other than one number; keep numbers in macros, with operators between them",
        ),
        TextExpand | TextCondition | TextEvaluate | TextFormat if is_sampled => (
            0,
            "its text is expanded afresh each time, since a macro has no value, or holds text that could change the statement",
        ),
        TextAppend | TextKeep | TextAssign | TextCopy | MacroRead | StoreMacro | TextHexadecimal | TextBytes
        | TextDigits | RangeIndex
            if is_sampled =>
        {
            (0, "it builds text, or reads a number back from it")
        }
        MacroOrder | MacroShape if is_sampled => {
            (0, "EVAL compares text here; numbers and words from the source compare faster")
        }
        StringLength | FindString | ParseSingle | ClearBuffer if is_sampled => {
            (0, "it goes through the memory byte by byte")
        }

        WordSmallestFactor => (200, "`▶Frac` tries each factor in turn"),
        WordGcd | WordLcm | WordChoose => (50, "`gcd(`, `lcm(` and `nCr` each run a loop of their own"),
        FloatPower | SinglePower => (60, "a power is a long calculation; for a small whole exponent, multiply"),
        FloatSin | FloatCos | FloatTan | FloatAsin | FloatAcos | FloatAtan | FloatAtan2 | FloatSinh | FloatCosh
        | FloatTanh | FloatAsinh | FloatAcosh | FloatAtanh | FloatExp | FloatExp2 | FloatLn | FloatLog2
        | FloatLog10 | FloatCbrt | FloatHypot | CheckedLogarithm | WordAngle | SingleSin | SingleCos | SingleTan
        | SingleAsin | SingleAcos | SingleAtan | SingleSinh | SingleCosh | SingleTanh | SingleAsinh | SingleAcosh
        | SingleAtanh | SingleExp | SingleLn | SingleLog10 | SingleLogarithm => {
            (40, "a math function takes as long as dozens of additions; call it less often, or keep its result")
        }
        LoadMap | StoreMap if !state.map.is_all_dense() => {
            (20, "the map has negative or scattered keys, which are hashed; keys from 0 up are fastest")
        }
        PrintedValue => (
            5,
            "a macro that holds a fraction is rounded to 15 digits when it is read; a Calculator variable, as in `x = x / 3`, is not",
        ),
        FloatDivide | CheckedDivide | FloatSqrt | CheckedSqrt | FloatModulo | CheckedModulo | WordDivide
        | WordRemainder => (4, "a division, a remainder or a root takes as long as several multiplications"),
        SingleAdd | SingleSubtract | SingleMultiply | SingleDivide => {
            (3, "each float passes through the memory; words are faster")
        }
        _ if op.result() == Some(Type::Ratio) && state.has_used_heap() => {
            (100, "numbers here may be too large for a machine word, and the time grows with their digits")
        }
        _ => return None,
    })
}
