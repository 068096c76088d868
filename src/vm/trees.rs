//! Trees: short runs of ops in which each hands its result to the next in a machine register.

use crate::op::Op;

pub const MAX_LINKS: usize = 4;

/// One op of a tree.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub op: Op,
    /// A bit for each operand that must be the result of the op before.
    pub chained: u8,
}

/// The next few instructions: the op of each and its chained operands, the first in the lowest bits.
pub type Window = u64;

pub const fn window_entry(op: u8, chained: u8) -> Window {
    u16::from_le_bytes([op, chained]) as Window
}

/// The instructions that a tree can run. Matching them is one masked comparison.
#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    pub length: usize,
    wanted: Window,
    mask: Window,
}

impl Pattern {
    pub const fn of(Link { op, chained }: Link) -> Self {
        Self { length: 1, wanted: window_entry(op as u8, chained), mask: window_entry(u8::MAX, chained) }
    }

    pub const fn then(self, next: Self) -> Self {
        assert!(self.length + next.length <= MAX_LINKS, "a tree is too long");
        Self {
            length: self.length + next.length,
            wanted: self.wanted | next.wanted << (16 * self.length),
            mask: self.mask | next.mask << (16 * self.length),
        }
    }

    pub fn matches(&self, window: Window) -> bool {
        window & self.mask == self.wanted
    }

    #[cfg(test)]
    pub fn links(self) -> impl Iterator<Item = Link> {
        (0..self.length).map(move |position| {
            let [op, chained, ..] = (self.wanted >> (16 * position)).to_le_bytes();
            Link { op: Op::from_number(op).unwrap(), chained }
        })
    }
}

const _: () = assert!(16 * MAX_LINKS <= Window::BITS as usize);
