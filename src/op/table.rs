//! The op table. Its numbers are part of the `.mbc` format: add rows at the end, and never change or reuse one.
//!
//! In each row's description, `a`, `b` and `c` are the instruction's operands in order. After its meaning come its
//! [`Properties`], if it has any.

use super::Effect::{Acts, Branches, Fails, Leaves, Loads, ReadsVariables, Stores, WritesVariables};
use super::Slot::{Function, Scope, Target};
use super::{Meaning, Properties, Slot, Type};
use crate::num::comparison::Relation::{Equal, Less, LessEqual};
use crate::num::elementary::single;
use crate::num::ratio::Ratio;
use crate::num::{checked, elementary, float, printed, word};
use crate::text_macros::{counts, marks};

/// The word that stands for the first entry of the jump table.
pub const FIRST_POINTER: u16 = 49152;

const F: Slot = Slot::In(Type::Float);
const W: Slot = Slot::In(Type::Word);
const R: Slot = Slot::In(Type::Ratio);
const T: Slot = Slot::In(Type::Text);
const TO_F: Slot = Slot::Out(Type::Float);
const TO_W: Slot = Slot::Out(Type::Word);
const TO_R: Slot = Slot::Out(Type::Ratio);
const TO_T: Slot = Slot::Out(Type::Text);

macro_rules! ops {
    ($(#[doc = $description:literal] $name:ident = $number:literal: $shape:ident $arguments:tt $(, $property:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum Op {
            $(#[doc = $description] $name = $number,)*
        }

        impl Op {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            #[inline]
            pub const fn from_number(number: u8) -> Option<Self> {
                match number {
                    $($number => Some(Self::$name),)*
                    _ => None,
                }
            }

            pub const fn meaning(self) -> Meaning {
                match self {
                    $(Self::$name => Meaning::$shape $arguments,)*
                }
            }

            #[inline]
            pub fn properties(self) -> Properties {
                static TABLE: [Properties; Op::ALL.len()] = [$(Properties::PLAIN$(.$property())*),*];
                TABLE[self as usize]
            }

            #[cfg(test)]
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$name => $description.trim(),)*
                }
            }
        }

        /// Hands the names of all ops, in order, to another macro.
        macro_rules! with_op_names {
            ($callback:ident) => { $callback!($($name)*) };
        }
        pub(crate) use with_op_names;
    };
}

ops! {
    // Control
    /// Ends the run.
    Halt = 0: Stateful(Leaves, &[]);
    /// Goes to `a`.
    Jump = 1: Stateful(Leaves, &[Target]);
    /// Goes to the jump table's entry `a`, cut to an integer; fails if there is none.
    JumpToLine = 2: Stateful(Leaves, &[F]), unbounded;
    /// Goes to the jump table's entry `a - 49152`; fails if there is none.
    JumpToPointer = 3: Stateful(Leaves, &[W]), unbounded;
    /// Like `jump_to_pointer`, but saves the return address and the per-call words, and zeroes those.
    CallPointer = 4: Stateful(Branches, &[W]), unbounded;
    /// Returns from `call_pointer`, or goes on if there is no such call.
    Return = 5: Stateful(Branches, &[]);
    /// `a = b()`, with the arguments already in the registers of `b`'s parameters.
    Call = 6: Stateful(Branches, &[TO_R, Function]);
    /// Calls `b` up to `c` times, feeding its result to its first parameter; stops at a fixed point.
    Iterate = 7: Stateful(Branches, &[TO_R, Function, R]);
    /// Like `iterate`, in closed form, for a function that is affine in its first parameter.
    IterateAffine = 8: Stateful(Branches, &[TO_R, Function, R]);
    /// Returns `a` from a function, or ends the run with it as the result.
    ReturnRatio = 9: Stateful(Leaves, &[R]), unbounded;
    /// Goes to `c` if `a == b`.
    JumpIfFloatEqual = 10: FloatJump(|a, b| a == b);
    /// Goes to `c` unless `a == b`.
    JumpUnlessFloatEqual = 11: FloatJump(|a, b| a != b);
    /// Goes to `c` if `a < b`.
    JumpIfFloatLess = 12: FloatJump(|a, b| a < b);
    /// Goes to `c` unless `a < b`.
    JumpUnlessFloatLess = 13: FloatJump(|a, b| !a.lt(&b));
    /// Goes to `c` if `a <= b`.
    JumpIfFloatAtMost = 14: FloatJump(|a, b| a <= b);
    /// Goes to `c` unless `a <= b`.
    JumpUnlessFloatAtMost = 15: FloatJump(|a, b| !a.le(&b));
    /// Goes to `c` if `a == b`.
    JumpIfWordEqual = 16: WordJump(|a, b| a == b);
    /// Goes to `c` unless `a == b`.
    JumpUnlessWordEqual = 17: WordJump(|a, b| a != b);
    /// Goes to `c` if `a < b`.
    JumpIfWordLess = 18: WordJump(|a, b| a < b);
    /// Goes to `c` unless `a < b`.
    JumpUnlessWordLess = 19: WordJump(|a, b| a >= b);
    /// Goes to `c` if `a == b`.
    JumpIfRatioEqual = 20: RatioJump(|a, b| a == b);
    /// Goes to `c` unless `a == b`.
    JumpUnlessRatioEqual = 21: RatioJump(|a, b| a != b);
    /// Goes to `c` if `a < b`.
    JumpIfRatioLess = 22: RatioJump(|a, b| a < b);
    /// Goes to `c` unless `a < b`.
    JumpUnlessRatioLess = 23: RatioJump(|a, b| a >= b);

    // Floats
    /// `a = b`.
    FloatMove = 24: FloatUnary(|a| a);
    /// `a = b + c`.
    FloatAdd = 25: FloatBinary(|a, b| a + b), commutes;
    /// `a = b - c`.
    FloatSubtract = 26: FloatBinary(|a, b| a - b);
    /// `a = b * c`.
    FloatMultiply = 27: FloatBinary(|a, b| a * b), commutes;
    /// `a = b / c`.
    FloatDivide = 28: FloatBinary(|a, b| a / b), divides;
    /// `a = b - c * floor(b / c)`.
    FloatModulo = 29: FloatBinary(float::modulo), divides;
    /// `a = pow(b, c)`.
    FloatPower = 30: FloatBinary(elementary::pow), slow;
    /// `a = c < b ? c : b`.
    FloatMin = 31: FloatBinary(float::min);
    /// `a = b < c ? c : b`.
    FloatMax = 32: FloatBinary(float::max);
    /// `a = atan2(b, c)`.
    FloatAtan2 = 33: FloatBinary(elementary::atan2), slow;
    /// `a = hypot(b, c)`.
    FloatHypot = 34: FloatBinary(elementary::hypot), slow;
    /// `a = -b`.
    FloatNegate = 35: FloatUnary(|a| -a);
    /// `a = abs(b)`.
    FloatAbs = 36: FloatUnary(f64::abs);
    /// `a` = -1, 0 or 1 by the sign of `b`; 0 for NaN.
    FloatSign = 37: FloatUnary(float::sign);
    /// `a = floor(b)`.
    FloatFloor = 38: FloatUnary(f64::floor);
    /// `a = ceil(b)`.
    FloatCeil = 39: FloatUnary(f64::ceil);
    /// `a = round(b)`, ties away from zero.
    FloatRound = 40: FloatUnary(f64::round);
    /// `a = trunc(b)`.
    FloatTrunc = 41: FloatUnary(f64::trunc);
    /// `a = sqrt(b)`.
    FloatSqrt = 42: FloatUnary(f64::sqrt);
    /// `a = cbrt(b)`.
    FloatCbrt = 43: FloatUnary(elementary::cbrt), slow;
    /// `a = exp(b)`.
    FloatExp = 44: FloatUnary(elementary::exp), slow;
    /// `a = exp2(b)`.
    FloatExp2 = 45: FloatUnary(elementary::exp2), slow;
    /// `a = ln(b)`.
    FloatLn = 46: FloatUnary(elementary::ln), slow;
    /// `a = log2(b)`.
    FloatLog2 = 47: FloatUnary(elementary::log2), slow;
    /// `a = log10(b)`.
    FloatLog10 = 48: FloatUnary(elementary::log10), slow;
    /// `a = sin(b)`.
    FloatSin = 49: FloatUnary(elementary::sin), slow;
    /// `a = cos(b)`.
    FloatCos = 50: FloatUnary(elementary::cos), slow;
    /// `a = tan(b)`.
    FloatTan = 51: FloatUnary(elementary::tan), slow;
    /// `a = asin(b)`.
    FloatAsin = 52: FloatUnary(elementary::asin), slow;
    /// `a = acos(b)`.
    FloatAcos = 53: FloatUnary(elementary::acos), slow;
    /// `a = atan(b)`.
    FloatAtan = 54: FloatUnary(elementary::atan), slow;
    /// `a = sinh(b)`.
    FloatSinh = 55: FloatUnary(elementary::sinh), slow;
    /// `a = cosh(b)`.
    FloatCosh = 56: FloatUnary(elementary::cosh), slow;
    /// `a = tanh(b)`.
    FloatTanh = 57: FloatUnary(elementary::tanh), slow;
    /// `a = asinh(b)`.
    FloatAsinh = 58: FloatUnary(elementary::asinh), slow;
    /// `a = acosh(b)`.
    FloatAcosh = 59: FloatUnary(elementary::acosh), slow;
    /// `a = atanh(b)`.
    FloatAtanh = 60: FloatUnary(elementary::atanh), slow;
    /// `a = b == c`.
    FloatEqual = 61: FloatTest(|a, b| a == b), commutes;
    /// `a = b < c`.
    FloatLess = 62: FloatTest(|a, b| a < b);
    /// `a = b <= c`.
    FloatAtMost = 63: FloatTest(|a, b| a <= b);
    /// `a = b`, unsigned.
    FloatFromWord = 64: FloatFromWord(f64::from);

    // Floats, with errors in place of NaN
    /// `a = b / c`; fails if `c` is 0.
    CheckedDivide = 65: CheckedBinary(checked::divide), divides;
    /// `a` = the exact remainder of `b / c`, with the sign of `c`; fails if `c` is 0.
    CheckedModulo = 66: CheckedBinary(checked::modulo), divides;
    /// `a = fmod(b, c)`; fails if `c` is 0.
    CheckedRemainder = 67: CheckedBinary(checked::remainder), slow;
    /// `a = ln(b) / ln(c)`; fails if either is at most 0, or `c` is 1.
    CheckedLogarithm = 68: CheckedBinary(checked::logarithm), slow;
    /// `a = b and c`, as 64-bit integers; fails if one does not fit.
    CheckedAnd = 69: CheckedBinary(|a, b| checked::bitwise(a, b, |a, b| a & b));
    /// `a = b or c`, as 64-bit integers; fails if one does not fit.
    CheckedOr = 70: CheckedBinary(|a, b| checked::bitwise(a, b, |a, b| a | b));
    /// `a = b xor c`, as 64-bit integers; fails if one does not fit.
    CheckedXor = 71: CheckedBinary(|a, b| checked::bitwise(a, b, |a, b| a ^ b));
    /// `a = b << c`, as 64-bit integers; fails if one does not fit, or unless `c` is 0 to 63.
    CheckedShiftLeft = 72: CheckedBinary(|a, b| checked::shift(a, b, |a, b| a << b));
    /// Like `checked_shift_left`, but `a = b >> c`, keeping the sign.
    CheckedShiftRight = 73: CheckedBinary(|a, b| checked::shift(a, b, |a, b| a >> b));
    /// `a = sqrt(b)`; fails if `b` is negative.
    CheckedSqrt = 74: CheckedUnary(checked::sqrt);
    /// `a = b`; fails if `b` is at most 0.
    CheckedPositive = 75: CheckedUnary(checked::positive);
    /// `a = b`; fails if `b` is outside -1 to 1.
    CheckedWithinOne = 76: CheckedUnary(checked::within_one);

    // Floats that stand for their text in 15 digits
    /// `a` = the text of `b`, read back; `inf` and `nan` read the variables of those names.
    PrintedValue = 77: Stateful(Fails, &[TO_F, F]), native;
    /// `a` = the text of `b`, read back; NaN if it is unreadable.
    PrintedNumber = 78: FloatUnary(|a| printed::read_back(a).unwrap_or(f64::NAN));
    /// `a` = the text of `b`, read as a loop's count; fails if it is none.
    PrintedCount = 79: CheckedUnary(counts::repeat_count);
    /// `a = b == c`, by the type that the two texts suggest.
    PrintedEqual = 80: FloatTest(|a, b| printed::compare(a, Equal, b));
    /// `a = b < c`, by the type that the two texts suggest.
    PrintedLess = 81: FloatTest(|a, b| printed::compare(a, Less, b));
    /// `a = b <= c`, by the type that the two texts suggest.
    PrintedAtMost = 82: FloatTest(|a, b| printed::compare(a, LessEqual, b));

    // Words
    /// `a = b`.
    WordMove = 83: WordUnary(|a| a);
    /// `a = b + c`, wrapped.
    WordAdd = 84: WordBinary(u16::wrapping_add), commutes;
    /// `a` = 1 if `b + c` overflows, else 0.
    WordCarry = 85: WordBinary(word::carry), commutes;
    /// `a = b - c`, wrapped.
    WordSubtract = 86: WordBinary(u16::wrapping_sub);
    /// `a` = 65535 if `b < c`, else 0.
    WordBorrow = 87: WordBinary(word::borrow);
    /// `a` = the low word of `b * c`.
    WordMultiply = 88: WordBinary(u16::wrapping_mul), commutes;
    /// `a` = the high word of `b * c`.
    WordMultiplyHigh = 89: WordBinary(word::multiply_high), commutes;
    /// `a = b / c`; 65535 if `c` is 0.
    WordDivide = 90: WordBinary(word::divide), divides;
    /// `a = b % c`; `b` if `c` is 0.
    WordRemainder = 91: WordBinary(word::remainder), divides;
    /// `a` = `word_divide` of the magnitudes, negated if the signs differ.
    WordSignedDivide = 92: WordBinary(word::signed_divide), divides;
    /// `a = b * c / 2^32`, which divides by a constant.
    WordScale = 93: WordScale(word::scale);
    /// `a = b << c % 16`.
    WordShiftLeft = 94: WordBinary(word::shift_left);
    /// `a = b >> c % 16`.
    WordShiftRight = 95: WordBinary(word::shift_right);
    /// `a = b and c`.
    WordAnd = 96: WordBinary(|a, b| a & b), commutes;
    /// `a = b or c`.
    WordOr = 97: WordBinary(|a, b| a | b), commutes;
    /// `a = b xor c`.
    WordXor = 98: WordBinary(|a, b| a ^ b), commutes;
    /// `a = min(b, c)`.
    WordMin = 99: WordBinary(u16::min);
    /// `a = max(b, c)`.
    WordMax = 100: WordBinary(u16::max);
    /// `a = gcd(b, c)`.
    WordGcd = 101: WordBinary(word::gcd), slow;
    /// `a = lcm(b, c)`, wrapped.
    WordLcm = 102: WordBinary(word::lcm), slow;
    /// `a` = `b` choose `c`; 0 if that does not fit.
    WordChoose = 103: WordBinary(word::choose), slow;
    /// `a` = the magnitude of `b`, read as signed.
    WordAbs = 104: WordUnary(word::abs);
    /// `a = sqrt(b)`, rounded down.
    WordSqrt = 105: WordUnary(u16::isqrt);
    /// `a = sqrt(b)`, rounded to nearest.
    WordNearestSqrt = 106: WordUnary(word::nearest_sqrt);
    /// `a` = the smallest factor of `b`; 2 for 0, 1 for 1.
    WordSmallestFactor = 107: WordUnary(word::smallest_factor), slow;
    /// `a = 128 * sin(b * pi / 128)`, rounded, at most 127.
    WordSine = 108: WordUnary(word::sine);
    /// `a = 2^(b % 256)`, wrapped.
    WordPowerOfTwo = 109: WordUnary(word::power_of_two);
    /// `a = b == c`.
    WordEqual = 110: WordTest(|a, b| a == b), commutes;
    /// `a = b < c`.
    WordLess = 111: WordTest(|a, b| a < b);
    /// `a = b`, cut to a signed word, saturating.
    WordFromFloat = 112: WordFromFloat(float::to_word);

    // Rationals
    /// `a = b`.
    RatioMove = 113: RatioUnary(|a, _| Ok(a.clone()));
    /// `a = b + c`.
    RatioAdd = 114: RatioBinary(Ratio::add);
    /// `a = b - c`.
    RatioSubtract = 115: RatioBinary(Ratio::subtract);
    /// `a = b * c`.
    RatioMultiply = 116: RatioBinary(Ratio::multiply);
    /// `a = b / c`; if `c` is 0, then 1 for `0/0` and else 0.
    RatioDivide = 117: RatioBinary(Ratio::divide), divides;
    /// `a = floor(b / c)`.
    RatioFloorDivide = 118: RatioBinary(Ratio::floor_divide), divides;
    /// `a = b - c * floor(b / c)`.
    RatioModulo = 119: RatioBinary(Ratio::modulo), divides;
    /// `a = b^floor(c)`.
    RatioPower = 120: RatioBinary(Ratio::power);
    /// `a = -b`.
    RatioNegate = 121: RatioUnary(Ratio::negate);
    /// `a = floor(b)`.
    RatioFloor = 122: RatioUnary(Ratio::floor);
    /// `a = b == c`.
    RatioEqual = 123: RatioTest(|a, b| a == b);
    /// `a = b < c`.
    RatioLess = 124: RatioTest(|a, b| a < b);
    /// `a` = whether `b` is an integer.
    RatioIsInteger = 125: RatioProperty(Ratio::is_integer);
    /// `a = b`, unsigned.
    RatioFromWord = 126: RatioFromWord(|a| Ratio::integer(a.into()));

    // The map and the memory
    /// `a = map[b]`.
    LoadMap = 127: Stateful(Loads, &[TO_F, F]), native;
    /// `a` = the byte at `b`.
    LoadByte = 128: Stateful(Loads, &[TO_W, W]), native;
    /// `a` = the word at `b`.
    LoadWord = 129: Stateful(Loads, &[TO_W, W]), native;
    /// `a` = the 32-bit float at `b`.
    LoadSingle = 130: Stateful(Loads, &[TO_F, W]), native;
    /// `map[a] = b`.
    StoreMap = 131: Stateful(Stores, &[F, F]), native;
    /// Writes the low byte of `b` at `a`.
    StoreByte = 132: Stateful(Stores, &[W, W]), native;
    /// Writes the word `b` at `a`.
    StoreWord = 133: Stateful(Stores, &[W, W]), native;
    /// Writes `b` at `a`, rounded to a 32-bit float.
    StoreSingle = 134: Stateful(Stores, &[W, F]), native;
    /// Writes the UTF-8 bytes of `b` and a zero at `a`.
    StoreText = 135: Stateful(Stores, &[W, T]), slow;

    // Input, output and time
    /// `a` = the generator's top 53 bits over 2^53.
    RandomFloat = 136: Stateful(Acts, &[TO_F]), native;
    /// `a` = the generator's top 16 bits.
    RandomWord = 137: Stateful(Acts, &[TO_W]), native;
    /// `a` = the next word of the input; fails if it is no number.
    ReadFloat = 138: Stateful(Acts, &[TO_F]), transfers, unbounded;
    /// Prints `a` as Java does, and a line end.
    PrintFloat = 139: Stateful(Acts, &[F]), transfers, direct;
    /// Prints `a` in 15 digits.
    PrintNumber = 140: Stateful(Acts, &[F]), transfers, direct;
    /// Prints `a` in 6 digits.
    PrintSingle = 141: Stateful(Acts, &[F]), transfers;
    /// Prints `a`.
    PrintText = 142: Stateful(Acts, &[T]), transfers, direct;
    /// Prints the bytes from address `a` up to a zero.
    PrintString = 143: Stateful(Acts, &[W]), transfers, scans, direct;
    /// Prints the Latin-1 character that is the low byte of `a`.
    PrintCharacter = 144: Stateful(Acts, &[W]), transfers;
    /// Notes that a line end is owed, which the end of the run pays.
    OpenLine = 145: Stateful(Acts, &[]), transfers, direct;
    /// Prints the line end that is owed, if one is.
    CloseLine = 146: Stateful(Acts, &[]), transfers, direct;
    /// Sleeps for `a` seconds.
    Delay = 147: Stateful(Acts, &[F]), transfers, unbounded;
    /// Adds 1 to the profile's count for this place.
    CountLine = 148: Stateful(Acts, &[]), native;
    /// Fails as `jump_to_line` does when `a` is no line.
    NoSuchLine = 149: Stateful(Acts, &[F]);

    // Text
    /// `a` = the digits of `b` in base `c`; fails unless `c` is 2 to 36.
    TextDigits = 150: Stateful(Fails, &[TO_T, F, W]), slow;
    /// `a` = `b` as 64 bits in hexadecimal; fails if it does not fit.
    TextHexadecimal = 151: Stateful(Fails, &[TO_T, F]), slow;
    /// `a` = the pattern `c`, filled with the words of `b`.
    TextFormat = 152: Stateful(Fails, &[TO_T, T, T]), slow;
    /// `a` = `b`, read as a loop's count.
    TextCount = 153: Stateful(Fails, &[TO_F, T]), slow;
    /// `a` = whether the condition `b` holds.
    TextCondition = 154: Stateful(Fails, &[TO_W, T]), slow;
    /// `a` = `TRUE` or `FALSE` if `b` starts with `EVAL` and a space, else `b`.
    TextEvaluate = 155: Stateful(Fails, &[TO_T, T]), slow;
    /// `a` = `FALSE` if `b` is 0, else `TRUE`.
    TextTruth = 156: Stateful(Acts, &[TO_T, W]);
    /// `a` = `b` with its macros expanded, seeing the loop indexes of scope `c`.
    TextExpand = 157: Stateful(ReadsVariables, &[TO_T, T, Scope]), slow, unbounded;
    /// `a` = the value of the MATH expression `b`.
    TextMath = 158: Stateful(WritesVariables, &[TO_F, T]), slow;
    /// `a` = the number that prints as `c`; or else a mark for `c`, which is kept under the name `b`.
    StoreMacro = 159: Stateful(Acts, &[TO_F, T, T]), slow;
    /// Fails, naming `b`, if `a` is the unset mark.
    RequireSet = 160: Stateful(Fails, &[F, T]), native;

    // From version 2: singles by pointer
    /// Puts the sum of the singles at `b` and `c` in the ring's next slot; `a` = its address.
    SingleAdd = 161: SingleBinary(|a, b| a + b);
    /// Like `single_add`, with their difference.
    SingleSubtract = 162: SingleBinary(|a, b| a - b);
    /// Like `single_add`, with their product.
    SingleMultiply = 163: SingleBinary(|a, b| a * b);
    /// Like `single_add`, with their quotient.
    SingleDivide = 164: SingleBinary(|a, b| a / b);
    /// Puts `b`, rounded to a single, in the ring's next slot; `a` = its address.
    SinglePush = 165: Stateful(Stores, &[TO_W, F]), native;
    /// Copies the four bytes at `b` to `a`.
    SingleCopy = 166: Stateful(Stores, &[W, W]), native;

    // From version 2: macros that may hold text
    /// `a` = the symbol that `b` holds, or 0.
    MacroSymbol = 167: WordFromFloat(marks::symbol);
    /// `a` = 2 if the text of `b` is one word, and not `EVAL`; else 1 if it is set and has no `$`; else 0.
    MacroShape = 168: Stateful(Acts, &[TO_W, F]), direct;
    /// `a` = from its lowest bit, whether the texts of `b` and `c` pass `==` `!=` `<` `<=` `>` `>=` `EQ` `NE`, and `==` `!=` as strings; then whether an equality, an order and `EQ` are in doubt.
    MacroOrder = 169: Stateful(Acts, &[TO_W, F, F]), slow, direct;
    /// Prints the text of `a`.
    PrintMacro = 170: Stateful(Acts, &[F]), transfers;
    /// Adds `a`, and then the text of `b`, to the draft.
    TextAppend = 171: Stateful(Acts, &[T, F]), slow, direct;
    /// Adds `b` to the draft, and empties that into the macro named `c`; `a` = what the macro then holds.
    TextKeep = 172: Stateful(Acts, &[TO_F, T, T]), slow, direct;
    /// Like `text_keep`, but a draft that starts with `EVAL` and a space becomes `TRUE` or `FALSE` first.
    TextAssign = 173: Stateful(Acts, &[TO_F, T, T]), slow, direct;

    // From version 2: rationals that are only floored or ordered, and so may stay out of lowest terms
    /// `a = b + c`, perhaps not in lowest terms.
    UnreducedAdd = 174: RatioBinary(Ratio::add_unreduced), unreduced;
    /// `a = b - c`, perhaps not in lowest terms.
    UnreducedSubtract = 175: RatioBinary(Ratio::subtract_unreduced), unreduced;
    /// `a = b * c`, perhaps not in lowest terms.
    UnreducedMultiply = 176: RatioBinary(Ratio::multiply_unreduced), unreduced;
    /// Like `ratio_divide`, but perhaps not in lowest terms.
    UnreducedDivide = 177: RatioBinary(Ratio::divide_unreduced), unreduced, divides;

    // From version 2: angles, strings in the memory, and modes
    /// `a = atan2(b, c)` of signed words, in 256ths of a turn; 32 if both are 0.
    WordAngle = 178: WordBinary(word::angle), slow;
    /// `a` = the number of bytes from address `b` up to a zero, at most 65535.
    StringLength = 179: Stateful(Loads, &[TO_W, W]), scans;
    /// `a` = the first address of the string at `c` within the `b / 65536` bytes at `b % 65536`; or 0.
    FindString = 180: Stateful(Loads, &[TO_W, F, W]), scans;
    /// `a` = the single nearest to the number that the string at `b` starts with; or 0.
    ParseSingle = 181: Stateful(Loads, &[TO_F, W]), scans;
    /// Zeroes the 768 bytes at `a`.
    ClearBuffer = 182: Stateful(Stores, &[W]), slow;
    /// Like `print_string`, but prints at most `b` bytes.
    PrintBytes = 183: Stateful(Acts, &[W, W]), transfers, scans;
    /// Fails if `a` has the flag 8.
    RequireMode = 184: Stateful(Fails, &[W]);

    // From version 2: fixed widths, and loops over ranges
    /// `a` = `c % 256` bytes of `b` in hexadecimal: lowest first if `c` has the flag 256, and of a float if 512.
    TextBytes = 185: Stateful(Fails, &[TO_T, F, W]), slow;
    /// `a` = for `c` from 0, the begin, end and step to count the range `b` with, and whether it is wide; fails if it is no range.
    RangePart = 186: Stateful(Fails, &[TO_F, T, W]), slow;
    /// `a` = the index in round `c` of the wide range that is the text of `b`.
    RangeIndex = 187: Stateful(Acts, &[TO_T, F, F]), slow;

    // From version 3: what a macro's text reads as, and short texts in a register
    /// `a` = the text of `b` in the reading that `c` numbers; NaN if it has none.
    MacroRead = 188: Stateful(Acts, &[TO_F, F, W]), slow, direct;
    /// `a` = the mark for the text that `text_bytes` makes of `b` and `c`; NaN if that fails, or has more than 6 bytes.
    MacroBytes = 189: FloatBinary(marks::bytes);
    /// `a` = the symbol `FALSE` if `b` is 0, else `TRUE`.
    MacroTruth = 190: FloatUnary(marks::truth);
    /// `a` = whether `b` and `c` both print exactly, as digits alone.
    PrintedDigits = 191: FloatTest(printed::are_all_digits);

    // From version 3: functions of singles, which are held as floats
    /// `a = sin(b)`, rounded to a single.
    SingleSin = 192: FloatUnary(single::sin), slow;
    /// `a = cos(b)`, rounded to a single.
    SingleCos = 193: FloatUnary(single::cos), slow;
    /// `a = tan(b)`, rounded to a single.
    SingleTan = 194: FloatUnary(single::tan), slow;
    /// `a = asin(b)`, rounded to a single.
    SingleAsin = 195: FloatUnary(single::asin), slow;
    /// `a = acos(b)`, rounded to a single.
    SingleAcos = 196: FloatUnary(single::acos), slow;
    /// `a = atan(b)`, rounded to a single.
    SingleAtan = 197: FloatUnary(single::atan), slow;
    /// `a = sinh(b)`, rounded to a single.
    SingleSinh = 198: FloatUnary(single::sinh), slow;
    /// `a = cosh(b)`, rounded to a single.
    SingleCosh = 199: FloatUnary(single::cosh), slow;
    /// `a = tanh(b)`, rounded to a single.
    SingleTanh = 200: FloatUnary(single::tanh), slow;
    /// `a = asinh(b)`, rounded to a single.
    SingleAsinh = 201: FloatUnary(single::asinh), slow;
    /// `a = acosh(b)`, rounded to a single.
    SingleAcosh = 202: FloatUnary(single::acosh), slow;
    /// `a = atanh(b)`, rounded to a single.
    SingleAtanh = 203: FloatUnary(single::atanh), slow;
    /// `a = exp(b)`, rounded to a single.
    SingleExp = 204: FloatUnary(single::exp), slow;
    /// `a = ln(b)`, rounded to a single.
    SingleLn = 205: FloatUnary(single::ln), slow;
    /// `a = log10(b)`, rounded to a single.
    SingleLog10 = 206: FloatUnary(single::log10), slow;
    /// `a = pow(b, c)`, rounded to a single.
    SinglePower = 207: FloatBinary(single::pow), slow;
    /// `a = ln(b) / ln(c)`, rounded to a single.
    SingleLogarithm = 208: FloatBinary(single::logarithm), slow;

    // From version 3: texts that are made while running
    /// Like `macro_shape`, from the bits of `b` alone: 2 for any symbol, and perhaps 0 for a NaN that is no mark.
    MarkShape = 209: WordFromFloat(marks::shape);
    /// Adds the text of `b` to the draft, and goes on like `text_assign`.
    TextCopy = 210: Stateful(Acts, &[TO_F, F, T]), slow, direct;
}
