//! Lowering Grammer's output.

use super::lower::{Lowering, Nodes};
use super::syntax::{Form, Node};
use crate::ir::Value;
use crate::op::Op;
use crate::source::{Problem, Span};

impl Lowering<'_> {
    pub fn text(
        &mut self,
        is_number: bool,
        starts_line: bool,
        arguments: &[Nodes<'_>],
        span: Span,
    ) -> Result<(), Problem> {
        let wrong = || {
            let forms = "the forms are `Text(y,x,\"HI`, `Text('y,x,n`, `Text('y,x,n,base`, `Text(y,x,.p` and `Text(y,x,'n`; `°` replaces `y,x,`";
            Problem::new(span, "these are not the arguments that `Text(` takes").help(forms)
        };
        let (position, rest) = arguments.split_at_checked(if starts_line { 2 } else { 0 }).ok_or_else(wrong)?;
        let (form, value, base) = match *rest {
            [value] if is_number => (Form::Number, value, None),
            [value, base] if is_number => (Form::Number, value, Some(base)),
            [&[(Node::Form(form), _), ref value @ ..]] => (form, value, None),
            [value] => (Form::String, value, None),
            _ => return Err(wrong()),
        };
        if position
            .iter()
            .chain([&value])
            .chain(&base)
            .any(|argument| matches!(argument.first(), Some((Node::Form(_), _))))
        {
            return Err(wrong());
        }

        for coordinate in position {
            self.operand(coordinate);
        }
        let word = self.operand(value);
        let (op, printed) = match form {
            Form::String => (Op::PrintString, word),
            Form::Character => (Op::PrintCharacter, word),
            Form::Float => (Op::PrintSingle, self.math.load_float(word)),
            Form::Number => {
                let number = self.number(value, word);
                match base.map(|base| self.operand(base)) {
                    Some(base) => (Op::PrintText, self.math.builder.at(span).apply(Op::TextDigits, &[number, base])),
                    None => (Op::PrintNumber, number),
                }
            }
        };
        let builder = self.math.builder.at(span);
        if starts_line {
            builder.apply(Op::CloseLine, &[]);
        }
        builder.apply(Op::OpenLine, &[]);
        builder.apply(op, &[printed]);
        Ok(())
    }

    /// Two variables in a row are one number of 32 bits.
    fn number(&mut self, nodes: Nodes<'_>, low: Value) -> Value {
        let low = self.math.builder.float_of(low);
        let [(Node::Variable(high), _), (Node::Variable(_), _), rest @ ..] = nodes else { return low };
        if rest.iter().any(|(node, _)| *node != Node::Close) {
            return low;
        }
        let high = self.math.get(*high);
        let builder = &mut self.math.builder;
        let high = builder.float_of(high);
        let shifted = builder.with_float(Op::FloatMultiply, high, 65536.0);
        builder.apply(Op::FloatAdd, &[shifted, low])
    }

    pub fn show_running_value(&mut self, is_float: bool) {
        let word = self.math.running();
        let (op, number) = if is_float {
            (Op::PrintSingle, self.math.load_float(word))
        } else {
            (Op::PrintNumber, self.math.builder.float_of(word))
        };
        for (op, operands) in [(Op::CloseLine, &[][..]), (Op::OpenLine, &[]), (op, &[number])] {
            self.math.builder.apply(op, operands);
        }
    }
}
