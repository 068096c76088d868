//! A function for each op, each solitary tree and each pair of a group's trees, and the tables of those.
//!
//! A handler ends by calling the next. An optimising compiler makes that a jump, so each handler has an indirect jump
//! of its own, which in any one loop nearly always goes the same way. That is quicker than one `match` for all, and
//! thousands of small functions compile where one function with thousands of arms would not.
//!
//! Rust does not promise such jumps. So a chain of handlers has an allowance, and returns to a loop when that is spent.

use std::ops::ControlFlow::{self, Break, Continue};

use seq_macro::seq;

use super::cpu::{Cases, Cpu, Frame, Fused, Handler, Known, Leave, Turn};
use super::families::{GROUPS, SOLITARY};
use super::state::State;
use super::trees::{self, Link, MAX_LINKS, Tree};
use crate::op::Op;

/// In place of a group's number.
pub const NO_GROUP: usize = GROUPS.len();

/// A group's leading trees are numbered first, and then its closing ones.
pub const fn tree(group: usize, number: usize) -> Tree {
    if group == NO_GROUP {
        return trees::nth(SOLITARY, number);
    }
    match number.checked_sub(trees::count(GROUPS[group].leading)) {
        None => trees::nth(GROUPS[group].leading, number),
        Some(closing) => trees::nth(GROUPS[group].closing, closing),
    }
}

pub const fn leading_trees(group: usize) -> usize {
    if group == NO_GROUP { 0 } else { trees::count(GROUPS[group].leading) }
}

pub const fn all_trees(group: usize) -> usize {
    leading_trees(group) + trees::count(if group == NO_GROUP { SOLITARY } else { GROUPS[group].closing })
}

struct Numbered<const GROUP: usize, const TREE: usize>;

impl<const GROUP: usize, const TREE: usize> Numbered<GROUP, TREE> {
    const TREE: Tree = tree(GROUP, TREE);
}

struct InTree<const GROUP: usize, const TREE: usize, const POSITION: usize>;

impl<const GROUP: usize, const TREE: usize, const POSITION: usize> Known for InTree<GROUP, TREE, POSITION> {
    // The compiler evaluates this even for the positions that are skipped.
    const LINK: Link = match Numbered::<GROUP, TREE>::TREE.links[POSITION] {
        Some(link) => link,
        None => Single::<0>::LINK,
    };
    const CASES: Cases = Cases::Usual;
}

struct Single<const OP: u8>;

impl<const OP: u8> Known for Single<OP> {
    const LINK: Link = Link { op: if let Some(op) = Op::from_number(OP) { op } else { Op::Halt }, chained: 0 };
    const CASES: Cases = Cases::All;
}

#[inline(always)]
fn destinations<const GROUP: usize, const TREE: usize>(cpu: &Cpu<'_, '_>, ahead: usize) -> [u32; MAX_LINKS] {
    seq!(POSITION in 0..4 {
        [#(if const { POSITION < Numbered::<GROUP, TREE>::TREE.length } {
            cpu.destination::<InTree<GROUP, TREE, POSITION>>(ahead, POSITION)
        } else {
            0
        },)*]
    })
}

#[inline(always)]
fn run_tree<const GROUP: usize, const TREE: usize>(
    cpu: &mut Cpu<'_, '_>,
    destinations: [u32; MAX_LINKS],
) -> ControlFlow<Turn> {
    seq!(POSITION in 0..4 {
        if const { POSITION < Numbered::<GROUP, TREE>::TREE.length } {
            cpu.execute::<InTree<GROUP, TREE, POSITION>>(destinations[POSITION])?;
        }
    });
    Continue(())
}

/// Declares a [`Handler`] that runs its body on a [`Cpu`], and goes to `$unusual` for a case that the body leaves.
macro_rules! handler {
    ($name:ident<$($parameter:ident: $type:ty),*>, $unusual:ident, |$cpu:ident| $body:expr) => {
        // Plain x86-64 has no instruction for `floor`, and would call the C library for it and for every `%`.
        #[cfg_attr(target_arch = "x86_64", target_feature(enable = "sse4.1"))]
        unsafe fn $name<$(const $parameter: $type),*>(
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

handler!(single<OP: u8>, general, |cpu| cpu.execute::<Single<OP>>(cpu.destination::<Single<OP>>(0, 0)));

handler!(alone<GROUP: usize, TREE: usize>, by_itself, |cpu| {
    let destinations = destinations::<GROUP, TREE>(&cpu, 0);
    run_tree::<GROUP, TREE>(&mut cpu, destinations)
});

handler!(pair<GROUP: usize, FIRST: usize, SECOND: usize>, by_itself, |cpu| {
    let first = destinations::<GROUP, FIRST>(&cpu, 0);
    let second = destinations::<GROUP, SECOND>(&cpu, const { Numbered::<GROUP, FIRST>::TREE.length });
    match run_tree::<GROUP, FIRST>(&mut cpu, first) {
        Continue(()) => run_tree::<GROUP, SECOND>(&mut cpu, second),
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

/// By op.
pub static SINGLES: &[Handler] = seq!(OP in 0..192 { [#(single::<OP>,)*] }).split_at(Op::ALL.len()).0;

/// Macros need their counts spelt out, so these go past the end. No code is made for what is then left out.
const fn spelt_out<const GROUP: usize>() -> [Handler; 64] {
    seq!(TREE in 0..64 { [#(if TREE < all_trees(GROUP) { alone::<GROUP, TREE> } else { general },)*] })
}

const fn row<const GROUP: usize, const FIRST: usize>() -> [Handler; 64] {
    seq!(SECOND in 0..64 { [#(pair::<GROUP, FIRST, SECOND>,)*] })
}

const fn rows<const GROUP: usize>() -> [[Handler; 64]; 48] {
    seq!(FIRST in 0..48 { [#(if FIRST < leading_trees(GROUP) { row::<GROUP, FIRST>() } else { [general; 64] },)*] })
}

/// A group's trees alone, and then in pairs, a row for each first tree.
const fn table<const GROUP: usize, const SIZE: usize>() -> [Handler; SIZE] {
    let (alone, pairs, width) = (spelt_out::<GROUP>(), rows::<GROUP>(), all_trees(GROUP));
    let (mut table, mut index): ([Handler; SIZE], _) = ([general; SIZE], 0);
    while index < SIZE {
        table[index] = if index < width { alone[index] } else { pairs[index / width - 1][index % width] };
        index += 1;
    }
    table
}

const fn table_size(group: usize) -> usize {
    (1 + leading_trees(group)) * all_trees(group)
}

const fn solitary<const SIZE: usize>() -> [Handler; SIZE] {
    let spelt_out: [Handler; 1024] = seq!(TREE in 0..1024 { [#(alone::<NO_GROUP, TREE>,)*] });
    *spelt_out.first_chunk().expect("there are no more trees than that")
}

static TABLES: [&[Handler]; NO_GROUP + 1] =
    seq!(GROUP in 0..4 { [#(&table::<GROUP, { table_size(GROUP) }>(),)* &solitary::<{ table_size(NO_GROUP) }>()] });

pub fn of_tree(group: usize, tree: usize) -> Handler {
    TABLES[group][tree]
}

pub fn of_pair(group: usize, first: usize, second: usize) -> Handler {
    const WIDTHS: [usize; NO_GROUP] = seq!(GROUP in 0..4 { [#(all_trees(GROUP),)*] });
    TABLES[group][(1 + first) * WIDTHS[group] + second]
}

/// The links of each tree, and of each leading tree paired with two others.
#[cfg(test)]
pub fn every_run() -> Vec<Vec<Link>> {
    let links = |group, number| tree(group, number).links.into_iter().flatten();
    let mut runs = Vec::new();
    for group in 0..=NO_GROUP {
        for number in 0..all_trees(group) {
            runs.push(links(group, number).collect());
            let firsts = [number, 7 * number + 3].map(|first| first.checked_rem(leading_trees(group)));
            runs.extend(
                firsts.into_iter().flatten().map(|first| links(group, first).chain(links(group, number)).collect()),
            );
        }
    }
    runs
}
