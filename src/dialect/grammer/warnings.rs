//! The spellings that are legal, and silently mean something else than a newcomer thinks.

use super::syntax::{Binary, Node, Unary};
use crate::op::Op;
use crate::source::{Problem, Report, Source, Span, quote};

/// What the running value was last set by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    IntegerLiteral,
    FloatLiteral,
    Other,
}

pub fn check(source: &Source, nodes: &[(Node, Span)], report: &mut Report) {
    let (mut origin, mut left_sides) = (Origin::Other, Vec::new());
    for (index, &(node, span)) in nodes.iter().enumerate() {
        let word = || quote(source.slice(span).trim());
        let (before, after) = (index.checked_sub(1).map(|index| nodes[index]), nodes.get(index + 1));
        if matches!(node, Node::Prefix(_) | Node::Binary(_)) && matches!(before, Some((Node::Open | Node::KeepLeft, _)))
        {
            let help = "a space, `:` or the line's end ends an operand, so write `3+4` with no spaces";
            report.warn(
                Problem::new(span, format!("{} has an empty operand, and takes the running value for it", word()))
                    .help(help),
            );
        }
        let is_infix = matches!((node, after), (Node::Open, Some(&(Node::KeepLeft, left))) if left == span);
        if let Some((Node::Close, close)) =
            before.filter(|(_, close)| close.end == span.start && (is_infix || matches!(node, Node::Postfix(_))))
        {
            let help = "end an operand with `:`, as in `√(16:+9` and `3+4:*2`; a lone `(` reads memory";
            report.warn(
                Problem::new(close, format!("`)` closes nothing, so {} is still part of the operand", word()))
                    .help(help),
            );
        }
        let left = if matches!(node, Node::Binary(_)) { left_sides.pop() } else { None };
        let is_given = |literal: Origin| origin == literal || left == Some(literal);
        match takes_floats(node) {
            Some(false) if is_given(Origin::FloatLiteral) => {
                let help = "a float operator ends in a point, and takes floats on both sides: `0.5*.2.`, `⁻.1.5`";
                report.warn(
                    Problem::new(span, format!("{} works on this float's address, not its value", word())).help(help),
                );
            }
            Some(true) if is_given(Origin::IntegerLiteral) => {
                let help = "a float has digits and then a point: `5.`, `0.5`";
                report.warn(
                    Problem::new(span, format!("{} takes this integer as the address of a float", word())).help(help),
                );
            }
            _ => {}
        }
        match node {
            Node::Integer(_) => origin = Origin::IntegerLiteral,
            Node::Float(_) => origin = Origin::FloatLiteral,
            Node::KeepLeft => left_sides.push(origin),
            Node::Open | Node::Close => {}
            _ => origin = Origin::Other,
        }
    }
}

/// `None` for what is no operation, or is one on addresses.
fn takes_floats(node: Node) -> Option<bool> {
    match node {
        Node::Binary(Binary::Exchange(..)) | Node::Prefix(Unary::Plain(Op::LoadByte | Op::LoadWord)) => None,
        Node::Binary(binary) => Some(matches!(binary, Binary::Float(_) | Binary::CompareFloats(_))),
        Node::Prefix(unary) | Node::Postfix(unary) => {
            Some(matches!(unary, Unary::Float(_) | Unary::PowerOfTen | Unary::FloatToInteger))
        }
        _ => None,
    }
}
