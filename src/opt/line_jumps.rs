//! Turns computed line jumps into direct branches.

use super::fold::fold;
use super::value_sets::ValueSets;
use crate::ir::{BlockId, Constant, Exit, Function, Inst, Lifetime, Test, Value};
use crate::num::float;
use crate::op::Op;

/// How far the arithmetic on a jump's deciding value is followed.
const MAX_CHAIN: usize = 8;

pub fn run(function: &mut Function, lifetime: Lifetime) {
    if !function.exits().any(|exit| matches!(exit, Exit::ToLine(_))) {
        return;
    }
    let sets = ValueSets::new(function, lifetime);
    for block in std::mem::take(&mut function.layout) {
        function.layout.push(block);
        if let Exit::ToLine(line) = function.blocks[block].exit {
            let formula = Formula::new(function, line);
            match (sets.get(formula.input), sets.get(line)) {
                (Some(inputs), _) => resolve(function, block, &formula, inputs),
                (None, Some(lines)) => resolve(function, block, &Formula { input: line, chain: Vec::new() }, lines),
                (None, None) if formula.chain.is_empty() => {}
                (None, None) => guess(function, block, &formula),
            }
        }
    }
}

/// A line number as sums and products of one value and constants, as in `5+7*input`.
/// Both zeros give the same line, so comparing the input with `==` is enough to decide it.
struct Formula {
    input: Value,
    /// Innermost last.
    chain: Vec<Value>,
}

impl Formula {
    fn new(function: &Function, line: Value) -> Self {
        let mut formula = Self { input: line, chain: Vec::new() };
        while let Inst::Apply(Op::FloatAdd | Op::FloatSubtract | Op::FloatMultiply, [a, b]) =
            function.insts[formula.input]
            && let Some(inner) =
                [(a, b), (b, a)].into_iter().find_map(|(inner, other)| function.float(other).map(|_| inner))
            && formula.chain.len() < MAX_CHAIN
        {
            formula.chain.push(std::mem::replace(&mut formula.input, inner));
        }
        formula
    }

    fn line(&self, function: &Function, input: f64) -> f64 {
        let mut result = Constant::Float(input);
        for &link in self.chain.iter().rev() {
            if let Inst::Apply(op, operands) = function.insts[link] {
                let [a, b] = operands.map(|operand| function.constant(operand).unwrap_or(&result));
                result = fold(op, a, b).expect("float arithmetic always folds");
            }
        }
        if let Constant::Float(line) = result { line } else { input }
    }
}

/// Tests for each possible input but the last, which needs no test.
fn resolve(function: &mut Function, mut block: BlockId, formula: &Formula, mut inputs: Vec<f64>) {
    // NaN equals nothing, so it must be what is left over. All NaNs give the same line.
    inputs.sort_by_key(|input| input.is_nan());
    inputs.dedup_by(|a, b| a == b || (a.is_nan() && b.is_nan()));
    let place = function.blocks[block].exit_place;
    let mut failures = Vec::new();
    for (index, &input) in inputs.iter().enumerate() {
        let line = formula.line(function, input);
        let target = function.table.get(float::to_index(line) as usize).copied().unwrap_or_else(|| {
            let (failure, line) = (function.add_block(Exit::Halt, place), function.intern(Constant::Float(line)));
            function.append(failure, Inst::apply(Op::NoSuchLine, &[line]), place);
            failures.push(failure);
            failure
        });
        if index + 1 < inputs.len() {
            block = branch_if_equal(function, block, formula.input, input, target);
        } else {
            function.blocks[block].exit = Exit::Jump(target);
        }
    }
    function.layout.extend(failures);
}

/// A formula is nearly always written for an input of 0 or 1, as in `8+2*r` after `x%2>r`, even where that cannot be
/// proved. So those two go directly, and only another input pays for the formula and the table.
fn guess(function: &mut Function, mut block: BlockId, formula: &Formula) {
    let targets =
        [0.0, 1.0].map(|input| function.table.get(float::to_index(formula.line(function, input)) as usize).copied());
    let [Some(for_zero), Some(for_one)] = targets else { return };
    let exit = function.blocks[block].exit;
    // Nothing has been merged yet, so only the jump uses the formula's chain.
    function.blocks[block].body.retain(|value| !formula.chain.contains(value));
    block = branch_if_equal(function, block, formula.input, 0.0, for_zero);
    block = branch_if_equal(function, block, formula.input, 1.0, for_one);
    function.blocks[block].body.extend(formula.chain.iter().rev());
    function.blocks[block].exit = exit;
}

/// Ends `block` with the test, and gives the new block that follows when it fails.
fn branch_if_equal(function: &mut Function, block: BlockId, value: Value, number: f64, target: BlockId) -> BlockId {
    let next = function.add_block(Exit::Halt, function.blocks[block].exit_place);
    let test = Test { op: Op::FloatEqual, operands: [value, function.intern(Constant::Float(number))] };
    function.blocks[block].exit = Exit::Branch(test, [target, next]);
    function.layout.push(next);
    next
}
