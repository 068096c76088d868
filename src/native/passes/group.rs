//! One bounds check for a group of nearby keys, such as a record's fields or a stencil's neighbours.
//!
//! Of the keys in a block that differ by constants, only the least and the greatest are checked, where the first was.
//! Failing that early is safe: the interpreter does the rest, and the feedback learns which access is the odd one.

use crate::native::ir::{Cause, Editor, Function, Guess, IntOp, Kind, Linear, Range, Test, Value};

/// Keys that lie further apart are probably in different arrays, of which one may not have been filled yet.
const NEAR: Range = Range::within(1 << 12);

struct Group {
    first: Value,
    key: Linear,
    length: Value,
    /// From the first key.
    distances: Range,
}

pub fn run(function: &mut Function) {
    let flow = function.flow();
    let mut editor = Editor::new(function);
    for &block in &flow.order {
        let mut groups: Vec<Group> = Vec::new();
        let mut body = editor.rewrite(block);
        body.retain(|&value| !joins_group(&editor, &mut groups, value));
        for value in body {
            let inst = editor.visit(value);
            let group = groups.iter().find(|group| group.first == value && group.distances != Range::only(0));
            let (Some(Group { distances, .. }), Kind::Guard(_, exit)) = (group, inst.kind) else {
                editor.keep(value);
                continue;
            };
            let ([key, length], zero) = (inst.pair(), editor.int(0));
            let [least, greatest] =
                [distances.low, distances.high].map(|distance| editor.with_int(IntOp::Add, key, distance));
            // Range analysis can usually drop the first.
            editor.push(Kind::Guard(!Test::LESS, exit), &[least, zero]);
            editor.push(Kind::Guard(Test::BELOW, exit), &[greatest, length]);
        }
    }
}

/// Says whether `value` is a bounds check that an earlier one now stands for.
fn joins_group(function: &Function, groups: &mut Vec<Group>, value: Value) -> bool {
    let (Kind::Guard(Test::BELOW, exit), [key, length]) = (function.kind(value), function.insts[value].pair()) else {
        return false;
    };
    if !matches!(function.exits[exit].cause, Cause::Guard(Guess::Usual(_), _)) {
        return false;
    }
    let key = Linear::of(function, key);
    for group in groups.iter_mut().filter(|group| group.length == length) {
        if let Some(distance) = key.distance_from(&group.key).filter(|&distance| NEAR.contains(distance)) {
            group.distances = group.distances.union(Range::only(distance));
            return true;
        }
    }
    groups.push(Group { first: value, key, length, distances: Range::only(0) });
    false
}
