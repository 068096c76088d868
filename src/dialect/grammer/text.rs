//! Lowering Grammer's output.

use super::items::Evaluator;
use super::math::Math;
use super::syntax::{self, Form, Node, Nodes};
use crate::ir::Value;
use crate::op::Op;
use crate::source::{Problem, Span};

/// The arguments of a `Text(`, by their parts.
pub struct Text<'a, 'n> {
    starts_line: bool,
    position: &'a [Nodes<'n>],
    /// `None` for an empty line.
    pub printed: Option<(Form, Nodes<'n>)>,
    /// A number's base, or a string's greatest length.
    pub modifier: Option<Nodes<'n>>,
}

impl<'a, 'n> Text<'a, 'n> {
    pub fn new(is_number: bool, starts_line: bool, arguments: &'a [Nodes<'n>], span: Span) -> Result<Self, Problem> {
        let wrong = || {
            let forms = "the forms are `Text(y,x,\"HI`, `Text('y,x,n`, `Text('y,x,n,base`, `Text(y,x,.p` and `Text(y,x,'n`; `°` replaces `y,x,`";
            Problem::new(span, "these are not the arguments that `Text(` takes").help(forms)
        };
        let (position, rest) = arguments.split_at_checked(if starts_line { 2 } else { 0 }).ok_or_else(wrong)?;
        let printed = rest.first().map(|&value| match value {
            _ if is_number => (Form::Number, value),
            [(Node::Form(form), _), value @ ..] => (*form, value),
            _ => (Form::String, value),
        });
        let is_complete = match printed {
            None => !is_number,
            Some((Form::Number | Form::String, _)) => rest.len() <= 2,
            Some(_) => rest.len() == 1,
        };
        let modifier = rest.get(1).copied();
        let mut operands = position.iter().copied().chain(printed.map(|(_, value)| value)).chain(modifier);
        if !is_complete || operands.any(|operand| matches!(operand.first(), Some((Node::Form(_), _)))) {
            return Err(wrong());
        }
        Ok(Self { starts_line, position, printed, modifier })
    }

    pub fn lower(&self, code: &mut Evaluator<'_>, span: Span) {
        for coordinate in self.position {
            code.operand(coordinate);
        }
        let print = self.printed.map(|(form, nodes)| {
            let word = code.operand(nodes);
            let value = match form {
                Form::Number => number(&mut code.math, nodes, word),
                Form::Float => code.math.load_float(word),
                Form::String | Form::Character => word,
            };
            match (form, self.modifier.map(|modifier| code.operand(modifier))) {
                (Form::Number, None) => (Op::PrintNumber, vec![value]),
                (Form::Number, Some(base)) => {
                    (Op::PrintText, vec![code.math.builder.at(span).apply(Op::TextDigits, &[value, base])])
                }
                (Form::String, None) => (Op::PrintString, vec![value]),
                (Form::String, Some(length)) => (Op::PrintBytes, vec![value, length]),
                (Form::Character, _) => (Op::PrintCharacter, vec![value]),
                (Form::Float, _) => (Op::PrintSingle, vec![value]),
            }
        });
        let builder = code.math.builder.at(span);
        if self.starts_line {
            builder.apply(Op::CloseLine, &[]);
        }
        builder.apply(Op::OpenLine, &[]);
        if let Some((op, operands)) = print {
            builder.apply(op, &operands);
        }
    }
}

/// Two variables in a row are one number of 32 bits. Under the mode's flag 32, either size is signed.
fn number(math: &mut Math, nodes: Nodes<'_>, low: Value) -> Value {
    const SIGNED_FLAG_BIT: u16 = 5;
    let (unsigned, top_word, modulus) = match syntax::high_word(nodes) {
        Some(high) => {
            let high = math.get(high);
            (math.pair(high, low), high, 65536.0 * 65536.0)
        }
        None => (math.builder.float_of(low), low, 65536.0),
    };
    let Some(mode) = math.mode() else { return unsigned };
    let builder = &mut math.builder;
    let bits = [
        builder.with_word(Op::WordShiftRight, mode, SIGNED_FLAG_BIT),
        builder.with_word(Op::WordShiftRight, top_word, 15),
    ];
    let is_negative = builder.apply(Op::WordAnd, &bits);
    let is_negative = builder.float_of(is_negative);
    let excess = builder.with_float(Op::FloatMultiply, is_negative, modulus);
    builder.apply(Op::FloatSubtract, &[unsigned, excess])
}

pub fn show_running_value(math: &mut Math, is_float: bool) {
    let word = math.running();
    let (op, number) = if is_float {
        (Op::PrintSingle, math.load_float(word))
    } else {
        (Op::PrintNumber, math.builder.float_of(word))
    };
    for (op, operands) in [(Op::CloseLine, &[][..]), (Op::OpenLine, &[]), (op, &[number])] {
        math.builder.apply(op, operands);
    }
}
