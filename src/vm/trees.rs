//! Trees: short runs of ops in which each hands its result to the next in a machine register.
//!
//! A family of trees is written as a list of choices, and stands for every way of making them. This file spells those
//! out while mvm is compiled, so that start-up pays nothing for it; hence the bare loops.

use crate::op::Op;

pub const MAX_LINKS: usize = 4;

/// One op of a tree.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub op: Op,
    /// A bit for each operand that must be the result of the op before.
    pub chained: u8,
}

/// Where an op takes the result of the one before it.
#[derive(Clone, Copy)]
pub enum Feed {
    /// Anywhere, or not at all: it reads its operands from their registers.
    Any,
    /// As its first input, which for a store is the address.
    Left,
    Right,
}

/// The ops that may stand at one place in a tree.
pub type Choice = &'static [(Feed, &'static [Op])];
pub type Family = &'static [Choice];

/// The next few instructions: the op of each and its chained operands, the first in the lowest bits.
/// Matching a tree against them is one masked comparison.
pub type Window = u64;

pub const fn window_entry(op: u8, chained: u8) -> Window {
    u16::from_le_bytes([op, chained]) as Window
}

#[derive(Clone, Copy, Debug)]
pub struct Tree {
    pub links: [Option<Link>; MAX_LINKS],
    pub length: usize,
    wanted: Window,
    mask: Window,
}

impl Tree {
    pub const EMPTY: Self = Self { links: [None; MAX_LINKS], length: 0, wanted: 0, mask: 0 };

    const fn then(mut self, link: Link) -> Self {
        self.links[self.length] = Some(link);
        self.wanted |= window_entry(link.op as u8, link.chained) << (16 * self.length);
        self.mask |= window_entry(u8::MAX, link.chained) << (16 * self.length);
        self.length += 1;
        self
    }

    pub fn matches(&self, window: Window) -> bool {
        window & self.mask == self.wanted
    }

    /// Its first two ops. In place of a second that it lacks stands a number that is no op's.
    pub const fn start(&self) -> [u8; 2] {
        [self.wanted as u8, if self.length > 1 { (self.wanted >> 16) as u8 } else { u8::MAX }]
    }

    /// Higher for one that is longer, or as long and more chained.
    pub const fn merit(&self) -> u32 {
        self.mask.count_ones()
    }
}

const fn choice_size(choice: Choice) -> usize {
    let (mut size, mut index) = (0, 0);
    while index < choice.len() {
        size += choice[index].1.len();
        index += 1;
    }
    size
}

const fn family_size(family: Family) -> usize {
    match family {
        [] => 1,
        [first, rest @ ..] => choice_size(first) * family_size(rest),
    }
}

/// How many trees the families stand for.
pub const fn count(families: &[Family]) -> usize {
    let (mut count, mut index) = (0, 0);
    while index < families.len() {
        count += family_size(families[index]);
        index += 1;
    }
    count
}

/// The tree with this number among those of the families, or else the empty one.
pub const fn nth(families: &[Family], mut number: usize) -> Tree {
    let mut index = 0;
    while index < families.len() && number >= family_size(families[index]) {
        number -= family_size(families[index]);
        index += 1;
    }
    let mut tree = Tree::EMPTY;
    while index < families.len() && tree.length < families[index].len() {
        let choice = families[index][tree.length];
        tree = tree.then(nth_link(choice, number % choice_size(choice)));
        number /= choice_size(choice);
    }
    tree
}

const fn nth_link(choice: Choice, mut number: usize) -> Link {
    let mut index = 0;
    while number >= choice[index].1.len() {
        number -= choice[index].1.len();
        index += 1;
    }
    let (feed, op) = (choice[index].0, choice[index].1[number]);
    let input = match feed {
        Feed::Any => 0,
        Feed::Left => 1,
        Feed::Right => 2,
    };
    Link { op, chained: input << op.first_input() }
}

const _: () = assert!(16 * MAX_LINKS <= Window::BITS as usize);
