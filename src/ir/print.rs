//! The IR as text, beside its source lines.

use std::fmt;

use super::{BlockId, Constant, Exit, Function, Inst, Program, Role, Value, Var};
use crate::num::bytes::Bytes;
use crate::source::{Listing, Source, quote};
use crate::text_macros::marks::Held;

impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Float(float) => match Held::of(*float) {
                Held::Symbol(symbol) => write!(out, "symbol {symbol}"),
                Held::Bytes { bits, count } => write!(out, "bytes {}", Bytes { bits: bits.into(), count }.text()),
                _ => write!(out, "{float:?}"),
            },
            Self::Word(word) => write!(out, "{word}"),
            Self::Ratio(ratio) if ratio.bits() > 256 => write!(out, "({} bits)", ratio.bits()),
            Self::Ratio(ratio) => write!(out, "{ratio}"),
            Self::Text(text) => out.write_str(&quote(&text.replace('\n', "\\n"))),
            Self::Immediate(number) => write!(out, "#{number}"),
        }
    }
}

pub fn listing(program: &Program, source: &Source) -> String {
    let mut listing = Listing::new(Some(source));
    for function in &program.functions {
        let printer = Printer { program, function };
        listing.function(&function.name, &function.parameters);
        for &id in &function.layout {
            let block = &function.blocks[id];
            listing.label(format_args!("{}:", label(id)));
            for &value in &block.body {
                listing.item(source.locate(function.places[value]).line, format_args!("    {}", printer.inst(value)));
            }
            listing.item(source.locate(block.exit_place).line, format_args!("    {}", printer.exit(block.exit)));
        }
        if !function.table.is_empty() {
            listing.label(format_args!(
                "table: {}",
                function.table.iter().map(|&block| label(block)).collect::<Vec<_>>().join(" ")
            ));
        }
    }
    listing.finish()
}

fn label(block: BlockId) -> String {
    format!("block{}", block.index())
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

impl Printer<'_> {
    fn inst(&self, value: Value) -> String {
        let operands = self.values(self.function.operands(value));
        let action = match self.function.insts[value] {
            Inst::Get(var) => format!("get {}", self.variable(var)),
            Inst::Set(var, _) => format!("set {}, {operands}", self.variable(var)),
            Inst::Apply(op, _) => format!("{op} {operands}"),
            Inst::Call(call) => {
                let call = &self.function.calls[call];
                let verb =
                    call.iteration.map_or_else(|| "call".to_owned(), |kind| format!("iterate {kind:?}").to_lowercase());
                format!("{verb} {}({operands})", self.program.functions[call.function].name)
            }
            Inst::Select(_) => format!("select {operands}"),
            Inst::Defer(_) => format!("defer {operands}"),
            Inst::Resume([_, result]) => format!("resume {}", self.value(result)),
            other => format!("{other:?}").to_lowercase(),
        };
        match self.function.value_type(value, &self.program.variables) {
            Some(_) => format!("{} = {action}", self.value(value)),
            None => action,
        }
    }

    fn exit(&self, exit: Exit) -> String {
        let operands = self.values(exit.operands());
        match exit {
            Exit::Jump(target) => format!("jump {}", label(target)),
            Exit::Branch(test, [yes, no]) => {
                format!("if {} {operands} then {} else {}", test.op, label(yes), label(no))
            }
            Exit::ToLine(_) => format!("jump_to_line {operands}"),
            Exit::ToPointer(_) => format!("jump_to_pointer {operands}"),
            Exit::CallPointer(_, next) => format!("call_pointer {operands} then {}", label(next)),
            Exit::Return(next) => format!("return or {}", label(next)),
            Exit::Yield(_) => format!("return {operands}"),
            Exit::Halt => "halt".to_owned(),
        }
    }

    fn values(&self, values: &[Value]) -> String {
        values.iter().map(|&value| self.value(value)).collect::<Vec<_>>().join(", ")
    }

    fn value(&self, value: Value) -> String {
        match self.function.insts[value] {
            Inst::Parameter(index) => self.function.parameters[index as usize].clone(),
            _ => self.function.constant(value).map_or_else(|| format!("v{}", value.index()), Constant::to_string),
        }
    }

    fn variable(&self, var: Var) -> String {
        match &self.program.variables[var].role {
            Role::Named(name) => name.clone(),
            Role::Hidden | Role::PerCall => format!("%{}", var.index()),
        }
    }
}
