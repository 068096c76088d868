//! Finding a value that the host sets in vain, since the program overwrites it before reading it.
//!
//! This follows every path of the bytecode from the start, so it serves an `.mbc` too. Where it cannot tell, it takes the
//! value to be read.

use crate::bytecode::{Instruction, Module, Pc, Variable};
use crate::num::float;
use crate::op::{Effect, FIRST_POINTER, Op, Slot, Type};
use crate::source::{Error, ErrorKind, quote};
use crate::text_macros::readings::Reading;

/// The instruction that overwrites the variable, and what to say there. `texts` are those that the host has set.
pub fn overwritten(module: &Module, name: &str, variable: Variable, texts: &[&str]) -> Option<(Pc, Error)> {
    let (bank, register) = match variable {
        Variable::Float(register) => (Type::Float, register.index() as u32),
        Variable::Word(register) => (Type::Word, register.index() as u32),
    };
    let fate = Fate::of(module, bank, register, module.entry().start);
    let store = fate.first_store?;
    // A script starts by working out its macros' readings, which counts only if one of those is used.
    let is_used = |&pc: &Pc| match module.code[pc] {
        Instruction { op: Op::MacroRead, operands: [reading, ..] } if fate.reads.len() <= Reading::ALL.len() => {
            !Fate::of(module, Type::Float, reading, pc + 1).reads.is_empty()
        }
        _ => true,
    };
    if fate.reads.iter().any(is_used) || may_be_named(module, name, &fate.lookups, texts) {
        return None;
    }
    let help = match name.strip_prefix('$') {
        Some(bare) => format!("remove this, or make it a constant, `{bare} := …`, which a value that is set replaces"),
        None if module.code[store].op == Op::ReadFloat => "give the value as the program's input".to_owned(),
        None => "remove this store, or set a variable that the program reads".to_owned(),
    };
    let message = format!("the value that is set for {} is never read, since the program overwrites it", quote(name));
    Some((store, Error::new(ErrorKind::Usage, message).with_help(help)))
}

/// What may happen to the value in a register, before a store replaces it.
#[derive(Default)]
struct Fate {
    reads: Vec<Pc>,
    /// The instructions that find variables by their names in a text.
    lookups: Vec<Pc>,
    first_store: Option<Pc>,
}

impl Fate {
    fn of(module: &Module, bank: Type, register: u32, start: Pc) -> Self {
        let (mut fate, mut walk) = (Self::default(), Walk::new(module, start));
        while let Some(pc) = walk.next() {
            let instruction = module.code[pc];
            if instruction.slots().any(|operand| operand == (Slot::In(bank), register)) {
                fate.reads.push(pc);
            }
            if matches!(instruction.op, Op::TextExpand | Op::TextMath | Op::PrintedValue) {
                fate.lookups.push(pc);
            }
            if instruction.slots().next() == Some((Slot::Out(bank), register)) {
                fate.first_store = Some(fate.first_store.map_or(pc, |first| first.min(pc)));
            } else {
                walk.go_on_from(pc);
            }
        }
        fate
    }
}

/// Visits each instruction that can be reached, once.
struct Walk<'a> {
    module: &'a Module,
    pending: Vec<Pc>,
    is_visited: Vec<bool>,
    /// Every computed jump has the same targets, and so has every return. Taking them once keeps the walk linear.
    table: Option<&'a [u32]>,
    has_returned: bool,
    /// The places after the calls that have been met, until a return is.
    continuations: Vec<Pc>,
}

impl<'a> Walk<'a> {
    fn new(module: &'a Module, start: Pc) -> Self {
        let (is_visited, table) = (vec![false; module.code.len()], Some(&module.jump_table[..]));
        Self { module, pending: vec![start], is_visited, table, has_returned: false, continuations: Vec::new() }
    }

    fn next(&mut self) -> Option<Pc> {
        std::iter::from_fn(|| self.pending.pop())
            .find(|&pc| self.is_visited.get_mut(pc).is_some_and(|is_visited| !std::mem::replace(is_visited, true)))
    }

    fn go_on_from(&mut self, pc: Pc) {
        let instruction @ Instruction { op, operands: [a, ..] } = self.module.code[pc];
        self.pending.extend(instruction.target());
        match op {
            Op::JumpToLine => {
                let line = self.module.floats.constants.get(a as usize);
                self.jump_through_table(line.map(|&line| float::to_index(line) as usize));
            }
            Op::JumpToPointer | Op::CallPointer => {
                let pointer = self.module.words.constants.get(a as usize);
                self.jump_through_table(pointer.map(|pointer| pointer.wrapping_sub(FIRST_POINTER).into()));
            }
            Op::Return => self.has_returned = true,
            _ => {}
        }
        match op {
            Op::CallPointer => self.continuations.push(pc + 1),
            _ if op.effect() != Effect::Leaves => self.pending.push(pc + 1),
            _ => {}
        }
        if self.has_returned {
            self.pending.append(&mut self.continuations);
        }
    }

    fn jump_through_table(&mut self, known_entry: Option<usize>) {
        let targets = match known_entry {
            Some(entry) => self.module.jump_table.get(entry..=entry),
            None => self.table.take(),
        };
        self.pending.extend(targets.unwrap_or_default().iter().map(|&target| target as Pc));
    }
}

/// Whether one of the `lookups` may be given the name. Texts can be put together, so it is enough that one has its start.
fn may_be_named(module: &Module, name: &str, lookups: &[Pc], set: &[&str]) -> bool {
    let bare = name.strip_prefix('$').unwrap_or(name);
    let is_start = |word: &str| !word.is_empty() && bare.starts_with(word);
    let is_in_name = |it: char| it.is_ascii_alphanumeric() || it == '_';
    let mentions = |text: &str| text.split(|it| !is_in_name(it)).any(is_start);
    // In a statement, a word after a `$` is replaced there and then, and so reaches no other.
    let passes_on = |text: &str| {
        let words = text.split(|it| !is_in_name(it) && it != '$');
        words.filter_map(|word| word.split('$').next()).any(is_start)
    };
    let is_passed_on = || {
        let elements = module.arrays.iter().flat_map(|array| &array.elements).map(|text| &**text);
        let statements = module.code.iter().filter(|it| !matches!(it.op, Op::PrintText | Op::RequireSet));
        elements.chain(set.iter().copied()).any(mentions)
            || statements.flat_map(|&instruction| constant_texts(module, instruction)).any(passes_on)
    };
    let mut ops = lookups.iter().map(|&pc| module.code[pc]);
    if bare != name {
        let mut expansions = ops.filter(|it| it.op == Op::TextExpand).peekable();
        expansions.peek().is_some()
            && (expansions.flat_map(|it| constant_texts(module, it)).any(mentions) || is_passed_on())
    } else if matches!(name, "inf" | "nan") {
        // A number may print as one of these.
        !lookups.is_empty()
    } else {
        ops.any(|it| it.op == Op::TextMath) && is_passed_on()
    }
}

fn constant_texts(module: &Module, instruction: Instruction) -> impl Iterator<Item = &str> {
    let texts = instruction.slots().filter(|&(slot, _)| slot == Slot::In(Type::Text));
    texts.filter_map(|(_, register)| module.texts.constants.get(register as usize)).map(|text| &**text)
}
