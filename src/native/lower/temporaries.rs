//! Which temporaries a computed jump or a return could find in use.
//!
//! The compiler keeps none across one, but a file may come from anywhere, so this checks. Without it, every temporary
//! would have to be stored before each such jump.

use rustc_hash::FxHashMap;

use crate::bytecode::{Module, Pc};
use crate::native::ir::Location;
use crate::op::{Effect, Op, Slot, Type};

/// A bit for each of the first 64 temporaries of floats, and of words.
type Set = u128;

/// Those that may be read, after such a jump, before they are written.
#[derive(Clone, Copy)]
pub struct Strays(Set);

impl Strays {
    /// One pass, which keeps the temporaries that every way here has written since the last such jump.
    pub fn of(module: &Module) -> Self {
        let mut at_targets: FxHashMap<Pc, Set> = module.jump_table.iter().map(|&pc| (pc as Pc, 0)).collect();
        for target in module.code.iter().filter_map(|instruction| instruction.target()) {
            at_targets.entry(target).or_insert(Set::MAX);
        }
        let (mut written, mut strays) = (0, 0);
        for (pc, instruction) in module.code.iter().enumerate() {
            if let Some(known) = at_targets.get_mut(&pc) {
                *known &= written;
                written = *known;
            }
            let bits = |slot: fn(Type) -> Slot| {
                let floats = instruction.slots().filter(|it| it.0 == slot(Type::Float)).map(|it| Location::Float(it.1));
                let words = instruction.slots().filter(|it| it.0 == slot(Type::Word)).map(|it| Location::Word(it.1));
                floats.chain(words).fold(0, |set, location| set | bit(module, location))
            };
            strays |= bits(Slot::In) & !written;
            written |= bits(Slot::Out);
            match instruction.target().and_then(|target| Some((target, at_targets.get_mut(&target)?))) {
                Some((target, known)) if target > pc => *known &= written,
                // That code has been judged already, with more written than this way brings.
                Some((_, known)) => strays |= *known & !written,
                None => {}
            }
            match instruction.op {
                // A return with no call under way goes on to the next instruction.
                Op::CallPointer | Op::Return => written = 0,
                op if op.effect() == Effect::Leaves => written = Set::MAX,
                _ => {}
            }
        }
        Self(strays)
    }

    pub fn may_be_read(self, module: &Module, location: Location) -> bool {
        let bit = bit(module, location);
        bit == 0 || self.0 & bit != 0
    }
}

/// 0 for anything else.
fn bit(module: &Module, location: Location) -> Set {
    let (register, first, offset) = match location {
        Location::Float(register) => (register, module.floats.variable_range().end, 0),
        Location::Word(register) => (register, module.words.variable_range().end, 64),
        _ => return 0,
    };
    (register as usize).checked_sub(first).filter(|&index| index < 64).map_or(0, |index| 1 << (offset + index))
}
