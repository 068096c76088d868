//! Native code against the interpreter, on bytecode that no front end has written.

use proptest::prelude::*;
use proptest::sample::select;

use super::assembly::{FLOATS, NAMES, WHOLE_FLOATS, WORDS, assemble, constant, variable};
use crate::bytecode::Instruction;
use crate::op::{Effect, Op, Slot, Type};
use crate::{Dialect, Jit, Machine, Program};

/// How a run ends and what it leaves in the variables, when those after `result` start as these edge values.
fn behaviour(program: &Program, jit: Jit, values: &[usize]) -> String {
    let mut machine = Machine::new(program);
    machine.options().jit = jit;
    for (name, &index) in NAMES[1..].iter().zip(values) {
        machine.set(&format!("float {name}"), FLOATS[index]).unwrap();
        machine.set(&format!("word {name}"), WORDS[index % WORDS.len()]).unwrap();
    }
    let outcome = machine.run(&mut std::io::empty(), &mut std::io::sink());
    let variables = NAMES.map(|name| ["float", "word"].map(|bank| machine.get(&format!("{bank} {name}"))));
    format!("{outcome:?} {variables:?}")
}

/// `op` on `x` and `y`, or with a constant for one. A jump skips a move, and a store is read back.
/// A float result is then read as a macro is, and so are the operands before, which asks for integers.
fn trial(op: Op, fixed: Option<(usize, usize)>) -> Program {
    let mut inputs = 0..;
    let operands = op.slots().iter().map(|&slot| match slot {
        Slot::In(bank) => match (inputs.next().unwrap(), fixed) {
            (input, Some((wanted, index))) if input == wanted => index as u32 % variable(bank, 0),
            (input, _) => variable(bank, 1 + input),
        },
        Slot::Out(bank) => variable(bank, 0),
        Slot::Target => 6,
        _ => 0x2492_4925,
    });
    let (instruction, [float, word]) =
        (Instruction::new(op, operands), [Type::Float, Type::Word].map(|bank| variable(bank, 0)));
    let as_macro = |index| Instruction::new(Op::PrintedNumber, [3, index].map(|index| variable(Type::Float, index)));
    let afterwards = match op {
        Op::StoreMap => Instruction::new(Op::LoadMap, [float, instruction.operands[0]]),
        _ if op.effect() == Effect::Stores => Instruction::new(Op::LoadWord, [word, instruction.operands[0]]),
        _ if op.result() == Some(Type::Float) => as_macro(0),
        _ => Instruction::new(if op.effect() == Effect::Branches { Op::WordMove } else { Op::Halt }, [word, 1]),
    };
    let fill = [(Op::StoreMap, constant(7.0)), (Op::StoreSingle, 9)];
    let fill = fill.map(|(op, address)| Instruction::new(op, [address, constant(1.0 / 3.0)]));
    assemble([fill, [1, 2].map(as_macro), [instruction, afterwards]].concat())
}

#[test]
fn every_op_on_floats_and_words_agrees_with_the_interpreter_on_edge_values() {
    let is_scalar =
        |slot: &Slot| !matches!(slot, Slot::In(Type::Ratio | Type::Text) | Slot::Out(Type::Ratio | Type::Text));
    let is_compiled = |op: &&Op| op.slots().len() > 1 && op.slots().iter().all(is_scalar);
    for &op in Op::ALL.iter().filter(is_compiled) {
        let constants = (0..op.inputs().len().min(2)).flat_map(|input| {
            (0..FLOATS.len()).step_by(if input == 0 { 3 } else { 1 }).map(move |index| Some((input, index)))
        });
        for fixed in constants.chain([None]) {
            let pairs = (0..FLOATS.len()).flat_map(|x| (0..FLOATS.len()).map(move |y| [x, y]));
            let (whole, others): (Vec<_>, Vec<_>) = pairs
                .filter(|[x, y]| fixed.is_none() || x == y)
                .partition(|pair| pair.iter().all(|&index| index < WHOLE_FLOATS));
            let mut program = trial(op, fixed);
            for (pair, is_whole) in whole.iter().map(|pair| (pair, true)).chain(others.iter().map(|pair| (pair, false)))
            {
                // A miss leaves code on floats behind, which would hide the integer form from the next pair.
                if is_whole && program.0.native.compilations() > 1 {
                    program = trial(op, fixed);
                }
                let wanted = behaviour(&program, Jit::Never, pair);
                // A miss leaves the first run to the interpreter.
                for _ in 0..2 {
                    assert_eq!(behaviour(&program, Jit::Always, pair), wanted, "{op} with {fixed:?} on {pair:?}");
                }
            }
            assert!(program.0.native.compilations() > 0);
        }
    }
}

/// The ops that can be narrowed.
#[rustfmt::skip]
const ON_WHOLE_NUMBERS: &[Op] = &[
    Op::FloatMove, Op::FloatAdd, Op::FloatAdd, Op::FloatSubtract, Op::FloatSubtract, Op::FloatMultiply, Op::FloatDivide,
    Op::FloatModulo, Op::FloatMin, Op::FloatMax, Op::FloatNegate, Op::FloatAbs, Op::FloatFloor, Op::FloatFloor,
    Op::FloatTrunc, Op::FloatSign, Op::FloatEqual, Op::PrintedEqual, Op::PrintedCount, Op::FloatLess, Op::FloatFromWord, Op::CheckedDivide, Op::CheckedModulo, Op::CheckedAnd,
    Op::CheckedRemainder, Op::CheckedOr, Op::CheckedXor, Op::CheckedShiftLeft, Op::CheckedShiftRight, Op::PrintedValue, Op::PrintedLess,
    Op::LoadMap, Op::StoreMap, Op::JumpIfFloatEqual, Op::JumpUnlessFloatEqual, Op::JumpIfFloatLess,
    Op::JumpUnlessFloatLess, Op::JumpIfFloatAtMost, Op::JumpUnlessFloatAtMost, Op::JumpIfWordEqual, Op::Jump,
];

/// Seven rounds of a body whose jumps lead forward. The word `result` counts them.
fn random_loop(body: Vec<(Op, [usize; 3])>) -> Program {
    let (counter, end) = (variable(Type::Word, 0), body.len());
    let instruction = |(pc, (op, choices)): (usize, (Op, [usize; 3]))| {
        let operand = |(&slot, choice): (&Slot, usize)| match slot {
            Slot::In(Type::Float) if choice % 3 == 0 => (choice / 3 % (WHOLE_FLOATS + 4)) as u32,
            Slot::In(Type::Float) | Slot::Out(Type::Float) => variable(Type::Float, choice / 3 % (NAMES.len() + 1)),
            Slot::In(bank) | Slot::Out(bank) => variable(bank, 1 + choice % 2),
            _ => end.min(pc + 1 + choice % 4) as u32,
        };
        Instruction::new(op, op.slots().iter().zip(choices).map(operand))
    };
    let count =
        [Instruction::new(Op::WordAdd, [counter, counter, 1]), Instruction::new(Op::JumpIfWordLess, [counter, 3, 0])];
    assemble(body.into_iter().enumerate().map(instruction).chain(count).collect())
}

proptest! {
    #![proptest_config(crate::num::seeded_cases(600))]

    #[test]
    fn loops_agree_before_and_after_a_guess_is_found_wrong(
        body in prop::collection::vec((select(ON_WHOLE_NUMBERS), any::<[usize; 3]>()), 1..14),
        starts in prop::collection::vec([0..WHOLE_FLOATS, 0..8, 0..WHOLE_FLOATS + 2], 4),
    ) {
        let program = random_loop(body);
        for values in starts {
            let [found, wanted] = [Jit::Always, Jit::Never].map(|jit| behaviour(&program, jit, &values));
            prop_assert_eq!(found, wanted, "{}", program.disassemble());
        }
    }
}

#[test]
fn only_a_hot_loop_is_compiled_and_only_once() {
    let source = "a+1>a\n".repeat(20_000) + "n-1>n\n20001+2*!n>$\na";
    let program = Program::compile(Dialect::MathPP, "long", source).unwrap();
    for (rounds, compilations) in [(1000.0, 0), (900_000.0, 1), (900_000.0, 1)] {
        let mut machine = Machine::new(&program);
        machine.set("n", rounds).and_then(|()| machine.run(&mut std::io::empty(), &mut std::io::sink())).unwrap();
        assert_eq!(program.0.native.compilations(), compilations);
    }
}

#[test]
fn a_sum_that_outgrows_the_integers_is_compiled_again_and_keeps_its_roundings() {
    let program = Program::compile(Dialect::MathPP, "squares", "i+1>i\ns+i*i>s\n1+3*!(i-2000000)>$\ns").unwrap();
    let mut machine = Machine::new(&program);
    machine.run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
    assert_eq!(machine.get("s"), Some((1..=2_000_000).map(|i| f64::from(i).powi(2)).sum::<f64>().into()));
    assert!((2..=3).contains(&program.0.native.compilations()));
}

/// Cranelift would have these looked up by name, which a static build cannot do.
#[test]
fn rounding_needs_no_optional_instruction() {
    for op in [Op::FloatFloor, Op::FloatCeil, Op::FloatTrunc, Op::FloatModulo] {
        let (program, fraction) = (trial(op, None), [WHOLE_FLOATS + 2, 4]);
        program.0.native.use_baseline_processor();
        assert_eq!(behaviour(&program, Jit::Always, &fraction), behaviour(&program, Jit::Never, &fraction));
        assert!(program.0.native.compilations() > 0);
    }
}

/// Each loop is too short to be worth a crossing, and all together are too dear for so short a run.
#[test]
fn many_short_loops_are_not_compiled_until_they_have_paid_for_it() {
    let inner = |copy| format!("i ?= REPEAT l{copy} 20\ns ?= MATH ($s*3+$i*$o)%{}\nEND_REPEAT l{copy}\n", 1000 + copy);
    let source = format!("s ?= 1\no ?= REPEAT o 100\n{}END_REPEAT o\n", (0..180).map(inner).collect::<String>());
    let program = Program::compile(Dialect::UScript, "short", source).unwrap();
    Machine::new(&program).run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
    assert_eq!(program.0.native.compilations(), 0);
}

/// The steps are floats, and reach past all that can round to a bound. The last sizes do not read back.
#[test]
fn a_number_that_is_only_compared_is_rounded_where_that_matters() {
    for bound in ["1", "-0.1", "9.99999999999999", "1.00000000000001e+14", "1.0000000000000004", "0", "3e-20", "1e-307"]
    {
        let source = format!(
            "b ?= {bound}\nn ?= 0\ni ?= REPEAT l -30000, 100\nx ?= MATH {bound} * (1 + $i * 2 ** -53)
            y ?= MATH $i < 90 ? {bound} * (1 - $i * 2 ** -53) : 10 ** (-220 - $i)
            IF EVAL $x < $b :NUM GOTO a\nn ?= MATH $n + 1\nLABEL a
            IF EVAL $y >= {bound} :NUM || $y < -5 :NUM GOTO b\nn ?= MATH $n + 100000\nLABEL b\nEND_REPEAT l"
        );
        let program = Program::compile(Dialect::UScript, "bounds", source).unwrap();
        let [interpreted, compiled] = [Jit::Never, Jit::Always].map(|jit| {
            let mut machine = Machine::new(&program);
            machine.options().jit = jit;
            machine.run(&mut std::io::empty(), &mut std::io::sink()).unwrap();
            machine.get("$n").unwrap()
        });
        assert_eq!(interpreted, compiled, "{bound}");
    }
}

/// Each number is near a power of ten or a tie, or is any in its decade.
#[test]
fn machine_code_rounds_numbers_of_every_size_as_their_text_does() {
    let source = "\
        p ?= REPEAT decades -280, 280
            k ?= REPEAT numbers 60
                r ?= MATH 10 ** $p * ($k < 10 ? 1 + ($k - 5) * 2 ** -52 : 1 + 9 * abs(sin($k + 60 * $p)))
                t ?= MATH (floor(1e14 + 9e14 * abs(cos($k + 60 * $p))) * 10 + 5) * 10 ** ($p % 24 - 20)
                h ?= MATH -$r | HEX_DOUBLE_BE
                g ?= MATH $t | HEX_DOUBLE_BE
                PRINT $h $g
            END_REPEAT numbers
        END_REPEAT decades";
    // Beyond the decades that it knows, the host takes a place over for good. So the narrower run tests more.
    for source in [source.to_owned(), source.replace("280", "249")] {
        let program = Program::compile(Dialect::UScript, "sizes", source).unwrap();
        let [interpreted, compiled] = [Jit::Never, Jit::Always].map(|jit| {
            let (mut machine, mut output) = (Machine::new(&program), Vec::new());
            machine.options().jit = jit;
            machine.run(&mut std::io::empty(), &mut output).unwrap();
            String::from_utf8(output).unwrap()
        });
        interpreted.lines().zip(compiled.lines()).for_each(|(wanted, found)| assert_eq!(wanted, found));
        assert_eq!(interpreted.len(), compiled.len());
    }
}
