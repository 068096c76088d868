//! From hatemath to the IR. With no input, X is known at every point, and all that is left to run is the printing.

use super::syntax::{self, Command, Kind};
use super::warnings;
use crate::dialect::{Lowered, Request};
use crate::ir::{Builder, Exit, Program};
use crate::op::Op;
use crate::source::Report;

/// In the order of their numbers.
const KINDS: [Kind; 3] = [Kind::None, Kind::Character, Kind::Integer];
const RING: &[u8; 27] = b" abcdefghijklmnopqrstuvwxyz";
/// Output is kept in pieces of about this size, so that a long repetitive one shares a few constants.
const PIECE_BYTES: usize = 1024;

pub fn lower(request: &Request<'_>, report: &mut Report) -> Lowered {
    warnings::check(request.source, report);
    let mut builder = Builder::new("main");
    let first_line = request.source.lines().next().unwrap_or_default();
    let mut commands = syntax::parse(request.source.text())
        .into_iter()
        .skip_while(|(_, span)| span.start < first_line.start)
        .peekable();
    let (mut kind, mut steps) = (KINDS[request.carry.rem_euclid(3) as usize], request.carry.div_euclid(3));
    let mut piece = String::new();
    for line in request.source.lines() {
        if commands.peek().is_some_and(|(_, span)| span.start < line.end) {
            request.begin_line(&mut builder, line);
        }
        while let Some((command, _)) = commands.next_if(|(_, span)| span.start < line.end) {
            match (command, kind) {
                (Command::Reset(new), _) => (kind, steps) = (new, 0),
                (Command::Step(wanted, count), _) => steps += if wanted == kind { count } else { 0 },
                (Command::Print, Kind::None) => piece.push_str("None"),
                (Command::Print, Kind::Integer) => piece.push_str(&steps.to_string()),
                (Command::Print, Kind::Character) => {
                    piece.push(RING[steps.rem_euclid(RING.len() as i64) as usize].into())
                }
            }
            if piece.len() >= PIECE_BYTES {
                print(&mut builder, &mut piece);
            }
        }
        print(&mut builder, &mut piece);
    }
    builder.exit(Exit::Halt);
    let mut program = Program::default();
    program.add_function(builder.finish());
    Lowered { program, carry: 3 * steps + kind as i64, ..Lowered::default() }
}

fn print(builder: &mut Builder, piece: &mut String) {
    if !piece.is_empty() {
        let text = builder.text(piece);
        builder.apply(Op::PrintText, &[text]);
        piece.clear();
    }
}
