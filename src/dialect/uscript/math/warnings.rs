//! Where MATH reads otherwise than mathematics does.

use super::functions;
use super::syntax::{Binary, Node, Unary};
use crate::num::float_text::parse_decimal;
use crate::op::Op;
use crate::source::{Span, quote};

/// Takes the part of the line, the message and the advice.
pub type Warn<'w> = dyn FnMut(&str, String, &str) + 'w;

/// Whether `nodes` end in 2 or 10 and then another number, both in decimal.
fn looks_like_a_power(text: &str, nodes: &[(Node, Span)]) -> bool {
    let [.., (Node::Number(_), base), (Node::Number(_), exponent)] = nodes else { return false };
    matches!(&text[base.range()], "2" | "10") && parse_decimal(&text[exponent.range()]).is_some()
}

pub fn check(text: &str, nodes: &[(Node, Span)], warn: &mut Warn<'_>) {
    for (index, &(node, span)) in nodes.iter().enumerate() {
        let word = &text[span.range()];
        // An operand's last node is its root.
        let operand = || nodes[..index].iter().rev().map(|&(node, _)| node);
        let follows_product = || operand().find(|node| !matches!(node, Node::Unary(_))) == Some(Node::Product);
        let is_division =
            |binary| matches!(binary, Binary::FloorDivide | Binary::Plain(Op::CheckedDivide | Op::CheckedModulo));
        let (message, help) = match node {
            Node::Base if matches!(operand().next(), Some(Node::Unary(unary)) if unary != Unary::Plus) => (
                "the unary operator applies before `**`".to_owned(),
                "`-2 ** 2` is 4; write `-(2 ** 2)`, or `(-2) ** 2` to say so",
            ),
            Node::Base | Node::Binary(Binary::Plain(Op::FloatPower)) if follows_product() => (
                "the product with no `*` is taken before `**`".to_owned(),
                "`2x ** 2` is `(2 * x) ** 2`; write the `*`, or parentheses",
            ),
            Node::Binary(binary) if is_division(binary) && follows_product() => (
                format!("the whole product with no `*` is the right side of `{word}`"),
                "`1 / 2pi` is `1 / (2 * pi)`; write the `*`, or parentheses",
            ),
            Node::Binary(Binary::Plain(Op::CheckedXor)) if looks_like_a_power(text, &nodes[..index]) => {
                ("`^` is the exclusive or of bits, and no power".to_owned(), "write a power as `2 ** 10`")
            }
            Node::Octal(value) if value >= 8.0 => (
                format!("{} is octal, and so is {value}", quote(word)),
                "drop the leading zero for decimal, or write `0o` for octal",
            ),
            Node::Assign if functions::preset(word).is_some() => {
                (format!("this changes the constant `{word}` for the rest of the run"), "choose another name")
            }
            _ => continue,
        };
        warn(word, message, help);
    }
}
