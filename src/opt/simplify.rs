//! Value numbering with the algebraic `rules`, over extended basic blocks.

use super::numbering::Simplifier;
use super::rules;
use crate::ir::{Constant, Exit, Flow, Function, Inst, Test, Visit};
use crate::op::Op;

pub fn run(function: &mut Function) {
    let visits = Flow::new(function).extended_blocks(function);
    let mut simplifier = Simplifier::new(function, rules::rewrite);
    for visit in visits {
        match visit {
            Visit::Enter(block) => simplifier.enter(block, simplify_exit),
            Visit::Leave => simplifier.leave(),
        }
    }
}

fn simplify_exit(simplifier: &mut Simplifier<'_>, exit: Exit) -> Exit {
    let (test, [mut yes, mut no]) = match exit {
        Exit::Branch(test, targets) => (test, targets),
        Exit::ToPointer(pointer) => {
            return simplifier
                .function
                .word(pointer)
                .and_then(|word| simplifier.function.pointer_target(word))
                .map_or(exit, Exit::Jump);
        }
        _ => return exit,
    };
    let mut condition = simplifier.apply(test.op, &test.operands);
    while let Some(opposite) = rules::negation_of(simplifier, condition) {
        (condition, yes, no) = (opposite, no, yes);
    }
    match (simplifier.function.word(condition), simplifier.function.insts[condition]) {
        (Some(word), _) => Exit::Jump(if word != 0 { yes } else { no }),
        (_, Inst::Apply(op, operands)) if Test::jumps(op).is_some() => Exit::Branch(Test { op, operands }, [yes, no]),
        _ => Exit::Branch(
            Test { op: Op::WordEqual, operands: [condition, simplifier.constant(Constant::Word(0))] },
            [no, yes],
        ),
    }
}
