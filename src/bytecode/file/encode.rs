//! Writing a module's body. `decode` mirrors this, field for field.

use crate::bytecode::{BankLayout, Draft, Variable, varint};
use crate::num::ratio::Ratio;
use crate::op::Slot;

pub fn body(module: &Draft) -> Vec<u8> {
    let mut out = Encoder(Vec::with_capacity(4 * module.code.len()));
    out.text(&module.source_name);
    // Swapped, so that the zeros that end a round number take no room.
    out.bank(&module.floats, |out, float| varint::write(&mut out.0, float.to_bits().swap_bytes()));
    out.bank(&module.words, |out, word| out.number((*word).into()));
    out.bank(&module.ratios, Encoder::ratio);
    out.bank(&module.texts, |out, text| out.text(text));
    out.number(module.per_call_words);
    out.list(&module.variables, |out, (name, variable)| {
        out.text(name);
        out.number(match variable {
            Variable::Float(register) => 2 * register.index(),
            Variable::Word(register) => 2 * register.index() + 1,
        });
    });
    out.list(&module.arrays, |out, array| {
        out.text(&array.name);
        out.list(&array.elements, |out, element| out.text(element));
    });
    out.list(&module.scopes, |out, scope| {
        out.text(&scope.name);
        out.number(scope.index.index());
        out.number(scope.outer as usize);
    });
    out.list(&module.routines, |out, routine| {
        out.text(&routine.name);
        out.list(&routine.parameters, |out, name| out.text(name));
        for number in [routine.start, routine.ratios.start, routine.ratios.end] {
            out.number(number);
        }
    });
    out.number(module.code.len());
    for (pc, instruction) in module.code.iter().enumerate() {
        out.0.push(instruction.op as u8);
        for (slot, operand) in instruction.slots() {
            let number =
                if slot == Slot::Target { varint::zigzag(i64::from(operand) - pc as i64) } else { operand.into() };
            varint::write(&mut out.0, number);
        }
    }
    out.list(&module.jump_table, |out, &target| out.number(target as usize));
    out.bytes(&module.positions.0);
    out.0
}

struct Encoder(Vec<u8>);

impl Encoder {
    fn number(&mut self, number: usize) {
        varint::write(&mut self.0, number as u64);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.number(bytes.len());
        self.0.extend_from_slice(bytes);
    }

    fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    fn ratio(&mut self, ratio: &Ratio) {
        let (numerator, denominator) = ratio.to_rational().into_raw();
        self.bytes(&numerator.to_signed_bytes_le());
        self.bytes(&denominator.to_signed_bytes_le());
    }

    fn list<T>(&mut self, items: &[T], item: impl Fn(&mut Self, &T)) {
        self.number(items.len());
        items.iter().for_each(|each| item(self, each));
    }

    fn bank<T>(&mut self, plan: &BankLayout<T>, item: impl Fn(&mut Self, &T)) {
        self.list(&plan.constants, &item);
        self.list(&plan.variables, &item);
        self.number(plan.temporaries as usize);
    }
}
