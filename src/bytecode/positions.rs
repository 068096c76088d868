//! Where in the source each instruction came from.

use super::{Pc, varint};
use crate::source::LineColumn;

/// Kept as it is in the file and decoded only for an error or a listing, so that loading pays nothing for it.
///
/// Each entry is the distance in instructions from the one before, the change of line, and the column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Positions(pub Vec<u8>);

impl Positions {
    /// Each instruction at which the position changes. A damaged table gives wrong lines and does no other harm.
    fn entries(&self) -> impl Iterator<Item = (Pc, LineColumn)> {
        let (mut bytes, mut pc, mut line) = (self.0.as_slice(), 0usize, 0u32);
        std::iter::from_fn(move || {
            pc = pc.saturating_add(varint::read(&mut bytes)? as usize);
            line = line.wrapping_add(varint::unzigzag(varint::read(&mut bytes)?) as u32);
            Some((pc, LineColumn { line, column: varint::read(&mut bytes)? as u32 }))
        })
    }

    pub fn find(&self, pc: Pc) -> Option<LineColumn> {
        self.entries().take_while(|&(start, _)| start <= pc).last().map(|(_, position)| position)
    }

    /// The position of every instruction in turn, without end.
    pub fn each(&self) -> impl Iterator<Item = LineColumn> {
        let (mut entries, mut current) = (self.entries().peekable(), LineColumn::default());
        (0..).map(move |pc| {
            while let Some((_, position)) = entries.next_if(|&(start, _)| start <= pc) {
                current = position;
            }
            current
        })
    }
}

#[derive(Default)]
pub struct PositionWriter {
    bytes: Vec<u8>,
    last_pc: Pc,
    pub last: LineColumn,
}

impl PositionWriter {
    pub fn record(&mut self, pc: Pc, position: LineColumn) {
        varint::write(&mut self.bytes, (pc - self.last_pc) as u64);
        varint::write(&mut self.bytes, varint::zigzag(i64::from(position.line) - i64::from(self.last.line)));
        varint::write(&mut self.bytes, position.column.into());
        (self.last_pc, self.last) = (pc, position);
    }

    pub fn finish(self) -> Positions {
        Positions(self.bytes)
    }
}
