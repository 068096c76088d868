//! Operands that end elsewhere than they seem to, or are of the wrong sort.

use crate::dialect::grammer::syntax::{Binary, Comparison, Node, Nodes, Unary};
use crate::op::Op;
use crate::source::{Problem, Source, Span, quote};

/// What the running value was last set by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    IntegerLiteral,
    FloatLiteral,
    Other,
}

pub fn check(source: &Source, nodes: Nodes<'_>, found: &mut Vec<Problem>) {
    let mut origin = Origin::Other;
    let mut left_sides = Vec::new();
    for (index, &(node, span)) in nodes.iter().enumerate() {
        let word = || quote(source.slice(span).trim());
        let (before, after) = (index.checked_sub(1).map(|index| nodes[index]), nodes.get(index + 1));
        // `If !` is Grammer's way to test the line before.
        let tests_running_value =
            matches!(nodes, [.., (Node::Condition { .. }, _), _, (Node::Prefix(Unary::Not), not)] if *not == span);
        if matches!(node, Node::Prefix(_) | Node::Binary(_))
            && matches!(before, Some((Node::Open | Node::KeepLeft, _)))
            && !tests_running_value
        {
            let help = "a space, `:` or the line's end ends an operand, so write `3+4` with no spaces";
            found.push(
                Problem::new(span, format!("{} has an empty operand, and takes the running value for it", word()))
                    .help(help),
            );
        }
        let is_infix = matches!((node, after), (Node::Open, Some(&(Node::KeepLeft, left))) if left == span);
        if let Some((Node::Close, close)) =
            before.filter(|(_, close)| close.end == span.start && (is_infix || matches!(node, Node::Postfix(_))))
        {
            let help = "end an operand with `:`, as in `√(16:+9` and `3+4:*2`; a lone `(` reads memory";
            found.push(
                Problem::new(close, format!("`)` closes nothing, so {} is still part of the operand", word()))
                    .help(help),
            );
        }
        let left = match node {
            Node::Binary(_) => left_sides.pop(),
            Node::SearchWithin => left_sides.pop().and(left_sides.pop()),
            _ => None,
        };
        let is_given = |literal: Origin| origin == literal || left == Some(literal);
        match takes_floats(node) {
            Some(false) if is_given(Origin::FloatLiteral) => {
                let help = "a float operator ends in a point, and takes floats on both sides: `0.5*.2.`, `⁻.1.5`";
                found.push(
                    Problem::new(span, format!("{} works on this float's address, not its value", word())).help(help),
                );
            }
            Some(true) if is_given(Origin::IntegerLiteral) => {
                let help = "a float has digits and then a point: `5.`, `0.5`";
                found.push(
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

/// The outermost comparison that has another in its right side, as `X>1 and X<9` and `1<X<9` have.
pub fn joined_comparison(source: &Source, nodes: Nodes<'_>) -> Option<Problem> {
    let is_order = |comparison| !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
    let is_logic =
        |&(node, _): &(Node, Span)| matches!(node, Node::Binary(Binary::Plain(Op::WordAnd | Op::WordOr | Op::WordXor)));
    nodes.iter().enumerate().rev().find_map(|(index, &(node, span))| {
        let outer = comparison(node)?;
        // The operators of its right side close just before it does.
        let mut inside = nodes[..index].iter().rev().take_while(|(node, _)| node.closes_operands()).enumerate();
        let (distance, inner) = inside.find_map(|(distance, &(node, _))| Some((distance, comparison(node)?)))?;
        // `0=A<B` asks about a comparison's result on purpose.
        let is_chain = distance == 0 && (is_order(outer) || !is_order(inner));
        (is_chain || nodes[index - distance..index].iter().any(is_logic)).then(|| {
            let message = format!("the right side of {} takes in the next comparison too", quote(source.slice(span)));
            Problem::new(span, message).help("end each comparison with `:`, as in `X>1: and X<9`")
        })
    })
}

/// `X+1<9`, which compares 1 with 9.
pub fn compared_literals(source: &Source, nodes: Nodes<'_>) -> Option<Problem> {
    nodes.windows(7).find_map(|window| match *window {
        [
            (Node::KeepLeft, _),
            (Node::Integer(_), left),
            (Node::Open, _),
            _,
            (Node::Integer(_), right),
            (Node::Binary(Binary::Compare(_)), _),
            (Node::Binary(_), operator),
        ] => {
            let message = format!(
                "{} is compared first, and {} takes the result",
                quote(source.slice(left.to(right))),
                quote(source.slice(operator).trim())
            );
            Some(
                Problem::new(left.to(right), message)
                    .help("math runs from right to left; end the left side with `:`, as in `X+1:<9`"),
            )
        }
        _ => None,
    })
}

fn comparison(node: Node) -> Option<Comparison> {
    match node {
        Node::Binary(Binary::Compare(comparison) | Binary::CompareFloats(comparison)) => Some(comparison),
        _ => None,
    }
}

/// `None` for what is no operation, or is one on addresses.
fn takes_floats(node: Node) -> Option<bool> {
    match node {
        Node::Binary(Binary::Exchange(..) | Binary::Search)
        | Node::Prefix(Unary::Plain(Op::LoadByte | Op::LoadWord))
        | Node::Postfix(Unary::Parse) => None,
        Node::Binary(binary) => Some(node.gives_float() || matches!(binary, Binary::CompareFloats(_))),
        Node::Prefix(unary) | Node::Postfix(unary) => {
            Some(matches!(unary, Unary::Float(_) | Unary::PowerOfTen | Unary::FloatToInteger))
        }
        _ => None,
    }
}
