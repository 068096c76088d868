//! The IR as text. Values and blocks are numbered as they appear, so a listing does not depend on a pass's scratch work.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;

use super::condition::{Relation, Test};
use super::function::{Function, Terminator};
use super::inst::{Constant, Kind, VectorOp};
use super::integer::IntOp;
use super::state::{Cause, Location, Placement};
use super::{ExitId, Value};
use crate::bytecode::Module;
use crate::native::flow::BlockId;

impl Function {
    /// Blocks are indented by the loops that they are in. Checkpoints are left out.
    pub fn listing(&self, module: &Module) -> String {
        let flow = self.flow();
        let order = &flow.order;
        let is_shown = |value: &&Value| !matches!(self.kind(**value), Kind::Checkpoint(_) | Kind::Outdate(_));
        let values =
            order.iter().flat_map(|&block| self.blocks[block].parameters.iter().chain(&self.blocks[block].body));
        let numbers = values.filter(|&&value| self.value_type(value).is_some()).copied().zip(0..).collect();
        let printer = Printer { function: self, module, numbers, order };
        let mut text = String::new();
        for &id in order {
            let block = &self.blocks[id];
            let indent = "    ".repeat(flow.loops.iter().filter(|looped| flow.contains(looped, id)).count());
            let parameter = |&value: &Value| match self.kind(value) {
                Kind::Parameter(location, own) => {
                    format!("{}: {} {}", printer.value(value), lower(own), printer.location(location))
                }
                kind => unreachable!("{kind:?} is no parameter"),
            };
            let parameters: Vec<String> = block.parameters.iter().map(parameter).collect();
            _ = writeln!(text, "{indent}{}({}):", printer.block(id), parameters.join(", "));
            for &value in block.body.iter().filter(is_shown) {
                let result = self.value_type(value).map(|_| format!("{} = ", printer.value(value)));
                _ = writeln!(text, "{indent}  {}{}", result.unwrap_or_default(), printer.inst(value));
            }
            _ = writeln!(text, "{indent}  {}", printer.terminator(&block.terminator));
        }
        text
    }
}

fn lower(name: impl fmt::Debug) -> String {
    format!("{name:?}").to_lowercase()
}

struct Printer<'a> {
    function: &'a Function,
    module: &'a Module,
    numbers: FxHashMap<Value, usize>,
    order: &'a [BlockId],
}

impl Printer<'_> {
    fn block(&self, block: BlockId) -> String {
        format!("b{}", self.order.iter().take_while(|&&other| other != block).count())
    }

    /// One that has sunk into the exits is spelt out.
    fn value(&self, value: Value) -> String {
        match (self.function.kind(value), self.numbers.get(&value)) {
            (Kind::Constant(Constant::Float(bits)), _) => format!("{:?}", f64::from_bits(bits)),
            (Kind::Constant(Constant::Single(bits)), _) => format!("{:?}", f32::from_bits(bits)),
            (Kind::Constant(Constant::Word(word)), _) => word.to_string(),
            (Kind::Constant(Constant::Int(integer)), _) => integer.to_string(),
            (_, Some(number)) => format!("v{number}"),
            (_, None) => format!("({})", self.inst(value)),
        }
    }

    fn values(&self, values: &[Value]) -> String {
        values.iter().map(|&value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn location(&self, location: Location) -> String {
        match (self.module.variables.iter().find(|&&(_, variable)| Location::from(variable) == location), location) {
            (Some((name, _)), _) => name.clone(),
            (None, Location::Float(register)) => format!("%f{register}"),
            (None, Location::Word(register)) => format!("%w{register}"),
            (None, Location::Local { depth, word }) => format!("%local{depth}.{word}"),
            (None, field) => lower(field),
        }
    }

    fn test(&self, Test { relation, wanted }: Test, [a, b]: [Value; 2]) -> String {
        let symbol = match relation {
            Relation::Equal => "==",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Below => "below",
            Relation::Fits(IntOp::Add) => "fits plus",
            Relation::Fits(IntOp::Subtract) => "fits minus",
            Relation::Fits(_) => "fits times",
            Relation::ProductKeepsSign => "keeps sign times",
        };
        format!("{}{} {symbol} {}", if wanted { "" } else { "not " }, self.value(a), self.value(b))
    }

    fn exit(&self, exit: ExitId) -> String {
        let exit = self.function.exits[exit];
        let snapshot = &self.function.snapshots[exit.snapshot];
        let note = match exit.cause {
            Cause::Guard(_, Placement::Hoisted(_)) => " hoisted",
            Cause::Guard(_, Placement::Predicated(_)) => " predicated",
            _ => "",
        };
        let frames = snapshot.frames.iter().map(|resume| format!(" in call to @{resume}"));
        let writes = snapshot.writes.iter().map(|&(to, value)| format!(" {}={}", self.location(to), self.value(value)));
        format!("exit @{}{}{note}", snapshot.pc, frames.chain(writes).collect::<String>())
    }

    fn inst(&self, value: Value) -> String {
        let inst = self.function.insts[value];
        let name = match inst.kind {
            Kind::Guard(test, exit) => {
                return format!("guard {} else {}", self.test(test, inst.pair()), self.exit(exit));
            }
            Kind::Flag(test) => return self.test(test, inst.pair()),
            Kind::Select(test) => {
                return format!("{} ? {}", self.test(test, inst.pair()), self.values(&inst.operands()[2..]));
            }
            Kind::Read(location) => format!("read {}", self.location(location)),
            Kind::Write(location) => format!("write {},", self.location(location)),
            Kind::Apply(op) => op.to_string(),
            Kind::Wide(op, slot) => format!("{op} in slot {slot},"),
            Kind::WideShift(op, slot) => format!("{op} by shifting in slot {slot},"),
            Kind::Integer(op) => lower(op),
            Kind::Convert(conversion) => lower(conversion),
            Kind::Vector(VectorOp::Apply(op), lanes) => format!("{op}.{}", lower(lanes)),
            Kind::Vector(VectorOp::Compare(test), lanes) => {
                return format!("compare.{} {}", lower(lanes), self.test(test, inst.pair()));
            }
            Kind::Vector(op, lanes) => format!("{}.{}", lower(op), lower(lanes)),
            kind => lower(kind),
        };
        format!("{name} {}", self.values(inst.operands())).trim_end().to_owned()
    }

    fn terminator(&self, terminator: &Terminator) -> String {
        match *terminator {
            Terminator::Jump(target, ref arguments) => {
                format!("jump {}({})", self.block(target), self.values(arguments))
            }
            Terminator::Branch(test, operands, [yes, no]) => {
                format!("if {} then {} else {}", self.test(test, operands), self.block(yes), self.block(no))
            }
            Terminator::Switch(key, ref cases, otherwise) => {
                let cases: String =
                    cases.iter().map(|&(case, target)| format!("{case}: {}, ", self.block(target))).collect();
                format!("switch {} {cases}else {}", self.value(key), self.block(otherwise))
            }
            Terminator::Exit(exit) => self.exit(exit),
            Terminator::Unfinished => "unfinished".to_owned(),
        }
    }
}
