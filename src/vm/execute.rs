//! Carrying out one instruction of any kind.

use std::borrow::Cow;

use super::calls::Calls;
use super::cpu::Fused;
use super::script::Script;
use super::{Executable, State, arithmetic};
use crate::bytecode::{FIRST_POINTER, Instruction, Module, Pc, Reg, Registers};
use crate::num::float;
use crate::num::float_text::parse_calculator_single;
use crate::num::ratio::IterationKind;
use crate::op::{Effect, Meaning, Op};
use crate::runtime::{Calculator, Fault, Input, Outcome, Output};

/// A program, its state, and the world around it.
pub struct Run<'a> {
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only native code sets breakpoints"))]
    pub(super) executable: &'a Executable,
    /// The executable's, until a breakpoint is set in it.
    pub(super) code: Cow<'a, [Fused]>,
    pub module: &'a Module,
    pub state: &'a mut State,
    pub output: Output<'a>,
    input: Input<'a>,
    calculator: &'a mut dyn Calculator,
}

/// Why running code gave control back.
#[derive(Debug)]
pub enum Stop {
    Halted,
    /// The fuel ran out, and this instruction is next.
    Paused(Pc),
    Failed(Pc, Box<Fault>),
    /// This instruction is next, and has a breakpoint.
    #[cfg_attr(not(feature = "native"), allow(dead_code, reason = "only native code sets breakpoints"))]
    Breakpoint(Pc),
}

impl<'a> Run<'a> {
    /// `state` must have loaded `executable`.
    pub fn new(
        executable: &'a Executable,
        state: &'a mut State,
        input: Input<'a>,
        output: Output<'a>,
        calculator: &'a mut dyn Calculator,
    ) -> Self {
        Self {
            executable,
            code: Cow::Borrowed(&executable.code),
            module: &executable.module,
            state,
            output,
            input,
            calculator,
        }
    }

    /// Runs the instruction at `pc`, charging any step that it takes. Gives the next one, or `None` at the end.
    #[inline]
    pub fn execute(&mut self, pc: Pc) -> Outcome<Option<Pc>> {
        // Loops that build or print text spend their time here,
        // so those ops go first, and are read in place: a copy delays each one.
        let instruction = &self.module.code[pc];
        self.state.marker.set(pc);
        self.state.budget.note_slow_op()?;
        if Script::is_compiled(instruction.op) {
            return self.script(pc).run_compiled(instruction.op, instruction.operands).map(|()| Some(pc + 1));
        }
        if instruction.op.properties().transfers {
            return self
                .transfer(instruction.op, instruction.operands[0], instruction.operands[1])
                .map(|()| Some(pc + 1));
        }
        self.execute_any(pc, *instruction)
    }

    /// Like [`Self::execute`], for an op that builds or prints text, which the caller knows, and so need not be looked for.
    #[cfg(feature = "native")]
    #[inline(always)]
    pub fn execute_text(&mut self, op: Op, pc: Pc) -> Outcome {
        let operands = self.module.code[pc].operands;
        self.state.marker.set(pc);
        self.state.budget.note_slow_op()?;
        if op.properties().transfers {
            return self.transfer_inline(op, operands[0], operands[1]);
        }
        self.script(pc).run_compiled(op, operands)
    }

    #[inline(never)]
    fn execute_any(&mut self, pc: Pc, instruction: Instruction) -> Outcome<Option<Pc>> {
        let [a, b, c] = instruction.operands;
        let Registers { floats, words, ratios, .. } = &mut self.state.registers;
        let mut is_taken = false;
        match instruction.op.meaning() {
            Meaning::SingleBinary(f) => {
                words[Reg::new(a)] = self.state.memory.combine_singles(f, words[Reg::new(b)], words[Reg::new(c)])
            }
            Meaning::RatioUnary(f) => self.state.ratio_unary(f, instruction.operands)?,
            Meaning::RatioBinary(f) => self.state.ratio_binary(f, instruction.operands)?,
            Meaning::RatioTest(f) => words[Reg::new(a)] = f(&ratios[Reg::new(b)], &ratios[Reg::new(c)]).into(),
            Meaning::RatioJump(f) => is_taken = f(&ratios[Reg::new(a)], &ratios[Reg::new(b)]),
            Meaning::RatioProperty(f) => words[Reg::new(a)] = f(&ratios[Reg::new(b)]).into(),
            Meaning::RatioFromWord(f) => ratios[Reg::new(a)] = f(words[Reg::new(b)]),
            Meaning::Stateful(Effect::Branches | Effect::Leaves, _) => return self.control(pc, instruction),
            Meaning::Stateful(Effect::Loads | Effect::Stores, _) => self.access(instruction)?,
            Meaning::Stateful(..) => self.act(pc, instruction)?,
            meaning => is_taken = arithmetic::compute(meaning, [a, b, c], floats, words)?,
        }
        Ok(Some(if is_taken { self.jump(pc, c) } else { pc + 1 }))
    }

    /// A jump backward is a step, and so is any that is computed. Every loop has one of those.
    fn jump(&mut self, from: Pc, target: u32) -> Pc {
        self.state.budget.fuel -= i64::from(target as Pc <= from);
        target as Pc
    }

    fn control(&mut self, pc: Pc, Instruction { op, operands }: Instruction) -> Outcome<Option<Pc>> {
        let [a, ..] = operands;
        Ok(Some(match op {
            Op::Halt => return Ok(None),
            Op::Return => self.calls().return_from_subroutine().unwrap_or(pc + 1),
            Op::ReturnRatio => return self.calls().return_ratio(Reg::new(a)),
            Op::Jump => self.jump(pc, a),
            Op::JumpToLine => {
                let line = self.float(a);
                let target =
                    self.module.jump_table.get(float::to_index(line) as usize).ok_or(Fault::NoSuchLine(line))?;
                self.jump(Pc::MAX, *target)
            }
            Op::JumpToPointer => self.jump(Pc::MAX, self.pointer_target(a)?),
            Op::CallPointer => {
                let target = self.pointer_target(a)?;
                self.calls().call_subroutine(pc + 1)?;
                self.jump(Pc::MAX, target)
            }
            Op::Call => self.calls().call(operands, None, pc + 1)?,
            Op::Iterate => self.calls().call(operands, Some(IterationKind::General), pc + 1)?,
            Op::IterateAffine => self.calls().call(operands, Some(IterationKind::Affine), pc + 1)?,
            _ => unreachable!("{op} does not transfer control"),
        }))
    }

    fn pointer_target(&self, register: u32) -> Outcome<u32> {
        let pointer = self.word(register);
        let target =
            pointer.checked_sub(FIRST_POINTER).and_then(|entry| self.module.jump_table.get(usize::from(entry)));
        target.copied().ok_or_else(|| Fault::NoSuchPointer(pointer).into())
    }

    fn access(&mut self, Instruction { op, operands: [a, b, c] }: Instruction) -> Outcome {
        let room = self.state.map_room();
        let State { registers: Registers { floats, words, texts, .. }, map, memory, budget, .. } = self.state;
        match op {
            Op::LoadMap => floats[Reg::new(a)] = map.load(float::to_index(floats[Reg::new(b)])),
            Op::LoadByte => words[Reg::new(a)] = memory.byte(words[Reg::new(b)]),
            Op::LoadWord => words[Reg::new(a)] = memory.word(words[Reg::new(b)]),
            Op::LoadSingle => floats[Reg::new(a)] = memory.single(words[Reg::new(b)]),
            Op::StoreMap => {
                map.store(float::to_index(floats[Reg::new(a)]), floats[Reg::new(b)], room)
                    .map_err(|_| budget.out_of_memory())?;
            }
            Op::StoreByte => memory.set_byte(words[Reg::new(a)], words[Reg::new(b)]),
            Op::StoreWord => memory.set_word(words[Reg::new(a)], words[Reg::new(b)]),
            Op::StoreSingle => memory.set_single(words[Reg::new(a)], floats[Reg::new(b)]),
            Op::SinglePush => words[Reg::new(a)] = memory.push_single(floats[Reg::new(b)] as f32),
            Op::SingleCopy => memory.copy_single(words[Reg::new(a)], words[Reg::new(b)]),
            Op::StringLength => words[Reg::new(a)] = memory.string_length(words[Reg::new(b)]),
            Op::FindString => {
                let stretch = floats[Reg::new(b)] as u32;
                words[Reg::new(a)] = memory.find_string(stretch as u16, (stretch >> 16) as u16, words[Reg::new(c)]);
            }
            Op::ParseSingle => {
                let text = memory.string(words[Reg::new(b)]);
                floats[Reg::new(a)] = parse_calculator_single(&String::from_utf8_lossy(&text)).into();
            }
            Op::ClearBuffer => memory.clear_buffer(words[Reg::new(a)]),
            Op::StoreText => memory.set_string(words[Reg::new(a)], &texts[Reg::new(b)]),
            _ => unreachable!("{op} neither loads nor stores"),
        }
        Ok(())
    }

    /// Prints, reads or waits.
    #[inline(never)]
    fn transfer(&mut self, op: Op, a: u32, b: u32) -> Outcome {
        self.transfer_inline(op, a, b)
    }

    #[inline(always)]
    fn transfer_inline(&mut self, op: Op, a: u32, b: u32) -> Outcome {
        match op {
            Op::ReadFloat => {
                self.state.registers.floats[Reg::new(a)] =
                    self.input.read_float(&mut self.output, &self.state.budget)?
            }
            Op::PrintFloat => self.output.print_float(self.float(a))?,
            Op::PrintNumber => self.output.print_significant::<15>(self.float(a))?,
            Op::PrintSingle => self.output.print_significant::<6>(self.float(a))?,
            Op::PrintText => self.output.print_text(&self.state.registers.texts[Reg::new(a)])?,
            Op::PrintMacro => self.output.print_text(&self.state.held_text(self.module, self.float(a)))?,
            Op::PrintString => self.output.print_bytes(&self.state.memory.string(self.word(a)))?,
            Op::PrintBytes => {
                let bytes = self.state.memory.string(self.word(a));
                self.output.print_bytes(&bytes[..bytes.len().min(self.word(b).into())])?;
            }
            Op::PrintCharacter => self.output.print_text(char::from(self.word(a) as u8).encode_utf8(&mut [0; 2]))?,
            Op::OpenLine => self.output.open_line(),
            Op::CloseLine => self.output.close_line()?,
            Op::Delay => {
                self.output.flush()?;
                self.state.budget.sleep(self.float(a))?;
            }
            _ => unreachable!("{op} transfers nothing"),
        }
        Ok(())
    }

    fn act(&mut self, pc: Pc, instruction: Instruction) -> Outcome {
        let [a, ..] = instruction.operands;
        match instruction.op {
            Op::RandomFloat => self.state.registers.floats[Reg::new(a)] = self.state.random.generator()?.float(),
            Op::RandomWord => self.state.registers.words[Reg::new(a)] = self.state.random.generator()?.word(),
            Op::RequireMode if self.word(a) & 8 != 0 => return Err(Fault::HexadecimalMode.into()),
            Op::RequireMode => {}
            Op::CountLine => self.state.count_line(pc),
            Op::NoSuchLine => return Err(Fault::NoSuchLine(self.float(a)).into()),
            _ => self.script(pc).run(instruction)?,
        }
        Ok(())
    }

    #[inline(always)]
    pub fn calls(&mut self) -> Calls<'_> {
        Calls { state: self.state, module: self.module }
    }

    fn script(&mut self, pc: Pc) -> Script<'_> {
        Script { state: self.state, module: self.module, calculator: self.calculator, pc }
    }

    fn float(&self, register: u32) -> f64 {
        self.state.registers.floats[Reg::new(register)]
    }

    fn word(&self, register: u32) -> u16 {
        self.state.registers.words[Reg::new(register)]
    }
}
