//! The functions that generated code calls. None of them unwinds.

use std::mem::MaybeUninit;
use std::panic::{self, AssertUnwindSafe};

use seq_macro::seq;

use super::context::{Context, MapArray};
use super::host::{Host, TextHost};
use super::slot::Words;
use super::wide::WideValues;
use crate::bytecode::Pc;
use crate::native::ir::{IntOp, REFUSED};
use crate::num::{elementary, printed};
use crate::op::{Meaning, Op};
use crate::runtime::{Generator, Map};

/// The address of an op's function in `num`. It takes two operands, floats or else words widened to 32 bits, or it is
/// [`on_rationals`].
/// Each op has a copy of its own, in which its function is inlined.
pub fn of_op(op: Op) -> *const () {
    seq!(OP in 0..=255 {
        match op as u8 {
            #(OP => const { address::<OP>() },)*
        }
    })
}

const fn address<const OP: u8>() -> *const () {
    match meaning(OP) {
        Some(Meaning::WordUnary(_) | Meaning::WordBinary(_)) => on_words::<OP> as *const (),
        Some(Meaning::FloatTest(_)) => test_floats::<OP> as *const (),
        Some(Meaning::RatioUnary(_) | Meaning::RatioBinary(_) | Meaning::RatioTest(_) | Meaning::RatioProperty(_)) => {
            on_rationals::<OP> as *const ()
        }
        _ => on_floats::<OP> as *const (),
    }
}

const fn meaning(op: u8) -> Option<Meaning> {
    match Op::from_number(op) {
        Some(op) => Some(op.meaning()),
        None => None,
    }
}

/// Gives NaN if the op refuses its operands.
extern "C" fn on_floats<const OP: u8>(a: f64, b: f64) -> f64 {
    match const { meaning(OP) } {
        _ if OP == Op::PrintedValue as u8 => printed::read_back_finite(a).unwrap_or(f64::NAN),
        Some(Meaning::FloatUnary(f)) => f(a),
        Some(Meaning::FloatBinary(f)) => f(a, b),
        Some(Meaning::CheckedUnary(f)) => f(a).unwrap_or(f64::NAN),
        Some(Meaning::CheckedBinary(f)) => f(a, b).unwrap_or(f64::NAN),
        _ => f64::NAN,
    }
}

extern "C" fn test_floats<const OP: u8>(a: f64, b: f64) -> u32 {
    matches!(const { meaning(OP) }, Some(Meaning::FloatTest(f)) if f(a, b)).into()
}

extern "C" fn on_words<const OP: u8>(a: u32, b: u32) -> u32 {
    match const { meaning(OP) } {
        Some(Meaning::WordUnary(f)) => f(a as u16).into(),
        Some(Meaning::WordBinary(f)) => f(a as u16, b as u16).into(),
        _ => 0,
    }
}

/// Gives the result's numerator, and leaves its denominator in the context.
extern "C" fn on_rationals<const OP: u8>(
    context: &mut Context<'_>,
    slot: usize,
    a_numerator: i64,
    a_denominator: i64,
    b_numerator: i64,
    b_denominator: i64,
) -> i64 {
    let operands = [[a_numerator, a_denominator], [b_numerator, b_denominator]];
    on_wide_values(
        context,
        #[inline(always)]
        |values| Some(values.compute(const { Op::from_number(OP) }?, slot, operands)),
    )
}

/// The address of a function like [`on_rationals`], for [`WideValues::shift`].
pub fn shift_for(op: Op) -> *const () {
    match op {
        Op::RatioMultiply => shift::<{ Op::RatioMultiply as u8 }> as *const (),
        Op::RatioFloorDivide => shift::<{ Op::RatioFloorDivide as u8 }> as *const (),
        _ => shift::<{ Op::RatioModulo as u8 }> as *const (),
    }
}

extern "C" fn shift<const OP: u8>(
    context: &mut Context<'_>,
    slot: usize,
    numerator: i64,
    denominator: i64,
    exponent: u64,
    constant: i64,
) -> i64 {
    let value = [numerator, denominator];
    on_wide_values(
        context,
        #[inline(always)]
        |values| Some(values.shift(const { Op::from_number(OP) }?, slot, value, exponent, constant)),
    )
}

#[inline(always)]
fn on_wide_values(context: &mut Context<'_>, compute: impl FnOnce(&mut WideValues) -> Option<Words>) -> i64 {
    let mut result = None;
    on_host(
        context,
        #[inline(always)]
        |context| {
            result = context.wide.as_deref_mut().and_then(compute);
            true
        },
    );
    let [numerator, denominator] = result.unwrap_or([0, REFUSED]);
    context.result_denominator = denominator;
    numerator
}

/// Gives the sine. Conventions differ on how two results come back.
pub extern "C" fn sin_cos(angle: f64, cosine: &mut MaybeUninit<f64>) -> f64 {
    let both = elementary::sin_cos(angle);
    cosine.write(both[1]);
    both[0]
}

pub extern "C" fn gcd(a: i64, b: i64) -> i64 {
    IntOp::Gcd.evaluate(a, b).unwrap_or(1)
}

pub extern "C" fn power(base: i64, times: i64) -> i64 {
    IntOp::Power.evaluate(base, times).unwrap_or(i64::MIN)
}

pub extern "C" fn random_float(generator: &mut Generator) -> f64 {
    generator.float()
}

pub extern "C" fn random_word(generator: &mut Generator) -> u32 {
    generator.word().into()
}

fn saturated(key: i64) -> i32 {
    key.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

pub extern "C" fn load_key(map: &Map, key: i64) -> f64 {
    map.load(saturated(key))
}

/// Gives 0 if there is no room.
pub extern "C" fn store_key(context: &mut Context<'_>, map: &mut Map, key: i64, value: f64) -> u64 {
    let has_stored = map.store(saturated(key), value, context.map_room).is_ok();
    context.array = MapArray::of(map);
    has_stored.into()
}

/// Gives 0 if the run has ended.
pub extern "C" fn execute(context: &mut Context<'_>, pc: Pc) -> u64 {
    on_host(context, |context| {
        context.host.view().memory.next_slot = context.next_slot as u16;
        let goes_on = context.host.execute(pc).is_some();
        context.find_state();
        goes_on
    })
}

/// The address of a function like [`execute`], for an op that touches neither the map, the memory nor the generator.
pub fn executor(op: Op) -> *const () {
    match op {
        _ if !op.properties().is_direct => execute_aside as *const (),
        Op::MacroShape => execute_text::<{ Op::MacroShape as u8 }> as *const (),
        Op::MacroOrder => execute_text::<{ Op::MacroOrder as u8 }> as *const (),
        Op::MacroRead => execute_text::<{ Op::MacroRead as u8 }> as *const (),
        Op::TextAppend => execute_text::<{ Op::TextAppend as u8 }> as *const (),
        Op::TextKeep => execute_text::<{ Op::TextKeep as u8 }> as *const (),
        Op::TextAssign => execute_text::<{ Op::TextAssign as u8 }> as *const (),
        Op::TextCopy => execute_text::<{ Op::TextCopy as u8 }> as *const (),
        Op::PrintFloat => execute_text::<{ Op::PrintFloat as u8 }> as *const (),
        Op::PrintNumber => execute_text::<{ Op::PrintNumber as u8 }> as *const (),
        Op::PrintText => execute_text::<{ Op::PrintText as u8 }> as *const (),
        Op::PrintString => execute_text::<{ Op::PrintString as u8 }> as *const (),
        Op::OpenLine => execute_text::<{ Op::OpenLine as u8 }> as *const (),
        Op::CloseLine => execute_text::<{ Op::CloseLine as u8 }> as *const (),
        _ => unreachable!("{op} is direct, and has no function of its own"),
    }
}

extern "C" fn execute_text<const OP: u8>(context: &mut Context<'_>, pc: Pc) -> u64
where
    for<'a> dyn Host + 'a: TextHost<OP>,
{
    on_host(context, |context| TextHost::<OP>::execute_text(context.host, pc).is_some())
}

extern "C" fn execute_aside(context: &mut Context<'_>, pc: Pc) -> u64 {
    on_host(context, |context| context.host.execute(pc).is_some())
}

/// A panic counts as the end of the run, on which the code leaves at once.
#[inline(always)]
fn on_host(context: &mut Context<'_>, work: impl FnOnce(&mut Context<'_>) -> bool) -> u64 {
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| work(context)));
    outcome.map_err(|payload| context.panic = Some(payload)).unwrap_or(false).into()
}
