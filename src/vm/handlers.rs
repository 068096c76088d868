//! A function for each op, each tree of `families.txt` and each pair of a group's trees.
//!
//! A handler ends by calling the next. An optimising compiler makes that a jump, so each handler has an indirect jump
//! of its own, which in any one loop nearly always goes the same way. That is quicker than one `match` for all, and
//! thousands of small functions compile where one function with thousands of arms would not.
//!
//! Rust does not promise such jumps. So a chain of handlers has an allowance, and returns to a loop when that is spent.

use std::ops::ControlFlow::{self, Break, Continue};

use super::cpu::{Cases, Cpu, Frame, Fused, Handler, Known, Leave, Turn};
use super::state::State;
use super::trees::{Link, Pattern, Window};
use crate::op::{Op, with_op_names};

/// A tree of `families.txt`, with its handlers.
pub struct Tree {
    pub pattern: Pattern,
    #[cfg(test)]
    pub family_line: usize,
    pub group: Option<u8>,
    /// Its place among the trees of its group.
    pub number: u16,
    pub alone: Handler,
    /// For a leading tree, the handlers that run it and then each tree of its group.
    pub pairs: &'static [Handler],
}

// This has a type for each tree, `TREES`, `GROUPS` and `candidates`.
include!(concat!(env!("OUT_DIR"), "/handlers.rs"));

#[cfg_attr(not(test), expect(unused_variables))]
const fn tree<T: Ops>(family_line: usize, group: Option<u8>, number: u16, pairs: &'static [Handler]) -> Tree {
    Tree {
        pattern: T::PATTERN,
        #[cfg(test)]
        family_line,
        group,
        number,
        alone: alone::<T>,
        pairs,
    }
}

/// The trees that fit a window, which starts with these two ops. The best come first.
pub fn matches(first: Op, second: Op, window: Window) -> impl Iterator<Item = &'static Tree> {
    let trees = candidates(first, second).iter().map(|&index| &TREES[usize::from(index)]);
    trees.filter(move |tree| tree.pattern.matches(window))
}

/// An op of a tree. `FEED` says which of its inputs is the result of the op before.
struct Linked<const OP: u8, const FEED: u8>;

const ANY: u8 = 0;
const LEFT: u8 = 0b01;
const RIGHT: u8 = 0b10;

impl<const OP: u8, const FEED: u8> Known for Linked<OP, FEED> {
    const LINK: Link = Link { chained: FEED << Single::<OP>::LINK.op.first_input(), ..Single::<OP>::LINK };
    const CASES: Cases = Cases::Usual;
}

/// An op by itself.
struct Single<const OP: u8>;

impl<const OP: u8> Known for Single<OP> {
    const LINK: Link = Link { op: Op::from_number(OP).unwrap(), chained: 0 };
    const CASES: Cases = Cases::All;
}

/// Ops in a row, as a type: one op, or a tuple of two such rows. Each type is compiled once, and then inlined.
trait Ops {
    const PATTERN: Pattern;
    type Destinations;

    /// See [`Cpu::destination`]. The first op is `ahead` of the current instruction.
    fn destinations(cpu: &Cpu<'_, '_>, ahead: usize) -> Self::Destinations;
    fn run(cpu: &mut Cpu<'_, '_>, destinations: Self::Destinations) -> ControlFlow<Turn>;
}

impl<K: Known> Ops for K {
    const PATTERN: Pattern = Pattern::of(K::LINK);
    type Destinations = u32;

    #[inline(always)]
    fn destinations(cpu: &Cpu<'_, '_>, ahead: usize) -> u32 {
        cpu.destination::<K>(ahead)
    }

    #[inline(always)]
    fn run(cpu: &mut Cpu<'_, '_>, destination: u32) -> ControlFlow<Turn> {
        cpu.execute::<K>(destination)
    }
}

impl<A: Ops, B: Ops> Ops for (A, B) {
    const PATTERN: Pattern = A::PATTERN.then(B::PATTERN);
    type Destinations = (A::Destinations, B::Destinations);

    #[inline(always)]
    fn destinations(cpu: &Cpu<'_, '_>, ahead: usize) -> Self::Destinations {
        (A::destinations(cpu, ahead), B::destinations(cpu, ahead + A::PATTERN.length))
    }

    #[inline(always)]
    fn run(cpu: &mut Cpu<'_, '_>, (first, second): Self::Destinations) -> ControlFlow<Turn> {
        A::run(cpu, first)?;
        B::run(cpu, second)
    }
}

/// Declares a [`Handler`] that runs its body on a [`Cpu`], and goes to `$unusual` for a case that the body leaves.
macro_rules! handler {
    ($name:ident<$($parameter:ident),*>, $unusual:ident, |$cpu:ident| $body:expr) => {
        // Plain x86-64 has no instruction for `floor`, and would call the C library for it and for every `%`.
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.1"))]
        unsafe fn $name<$($parameter: Ops),*>(
            current: *const Fused,
            floats: *mut f64,
            words: *mut u16,
            state: &mut State,
            frame: &mut Frame<'_>,
            allowance: u32,
        ) -> (*const Fused, Leave) {
            let mut $cpu = Cpu { current, floats, words, state, frame, last_float: 0.0, last_word: 0, destination: 0 };
            let next: Handler = match $body {
                Continue(()) | Break(Turn::Jumped) if allowance == 0 => return ($cpu.current, Leave::Yielded),
                Continue(()) | Break(Turn::Jumped) => $cpu.instruction().handler,
                Break(Turn::Unusual) => {
                    let unusual: Handler = $unusual;
                    // SAFETY: as below.
                    return unsafe { unusual($cpu.current, floats, words, $cpu.state, $cpu.frame, allowance) };
                }
                Break(Turn::Leave(leave)) => return ($cpu.current, leave),
            };
            // SAFETY: the arguments are still as a handler needs them, and this is the current instruction's.
            unsafe { next($cpu.current, floats, words, $cpu.state, $cpu.frame, allowance - 1) }
        }
    };
}

handler!(single<T>, general, |cpu| {
    let destination = T::destinations(&cpu, 0);
    T::run(&mut cpu, destination)
});

handler!(alone<T>, by_itself, |cpu| {
    let destinations = T::destinations(&cpu, 0);
    T::run(&mut cpu, destinations)
});

handler!(pair<A, B>, by_itself, |cpu| {
    let (first, second) = (A::destinations(&cpu, 0), B::destinations(&cpu, A::PATTERN.length));
    match A::run(&mut cpu, first) {
        Continue(()) => B::run(&mut cpu, second),
        turn => turn,
    }
});

/// Runs the current instruction with the handler of its op alone.
#[inline(never)]
unsafe fn by_itself(
    current: *const Fused,
    floats: *mut f64,
    words: *mut u16,
    state: &mut State,
    frame: &mut Frame<'_>,
    allowance: u32,
) -> (*const Fused, Leave) {
    // SAFETY: the caller is a handler, and passes on its own arguments.
    unsafe { SINGLES[(*current).op as usize](current, floats, words, state, frame, allowance) }
}

pub fn general(
    at: *const Fused,
    _: *mut f64,
    _: *mut u16,
    _: &mut State,
    _: &mut Frame<'_>,
    _: u32,
) -> (*const Fused, Leave) {
    (at, Leave::General)
}

#[cfg(feature = "native")]
pub fn breakpoint(
    at: *const Fused,
    _: *mut f64,
    _: *mut u16,
    _: &mut State,
    _: &mut Frame<'_>,
    _: u32,
) -> (*const Fused, Leave) {
    (at, Leave::Breakpoint)
}

/// Whether this processor can run any handler but [`general`].
pub fn are_supported() -> bool {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("sse4.1");
    #[cfg(not(target_arch = "x86_64"))]
    true
}

macro_rules! singles {
    ($($name:ident)*) => { [$(single::<Single<{ Op::$name as u8 }>>),*] };
}

/// By op.
pub static SINGLES: [Handler; Op::ALL.len()] = with_op_names!(singles);
