//! The shape of each held register before each instruction of a region, found by following it to a fixed point.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::held::{self, Held, Register};
use super::liveness::Liveness;
use super::range::Range;
use super::region::{self, Region};
use super::shape::{Comparison, Operation, Shape, Trust};
use crate::bytecode::{Module, Pc};
use crate::num::float;
use crate::op::{Effect, Op, Type};

/// Stands for the place that every indirect jump goes through.
pub const DISPATCH: Pc = Pc::MAX;

/// One for each held register.
pub type Shapes = Vec<Shape>;

/// The grounds for guessing which floats stay whole.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    /// The float registers of a run that is about to enter the region.
    pub floats: &'a [f64],
    /// The instructions about which a guess has been wrong.
    pub refuted: &'a FxHashSet<Pc>,
}

pub struct Plan<'a> {
    pub module: &'a Module,
    pub region: &'a Region,
    pub liveness: &'a Liveness,
    pub held: Vec<Held>,
    /// Without it nothing is guessed.
    evidence: Option<Evidence<'a>>,
    before: FxHashMap<Pc, Shapes>,
}

impl<'a> Plan<'a> {
    pub fn new(module: &'a Module, region: &'a Region, liveness: &'a Liveness, evidence: Option<Evidence<'a>>) -> Self {
        let held = held::most_used(module, region);
        let mut plan = Self { module, region, liveness, held, evidence, before: FxHashMap::default() };
        let at_entry = plan.held.iter().map(|held| plan.shape_at_entry(held.register)).collect();
        plan.before.insert(region.entry, at_entry);
        let mut pending = BTreeSet::from([region.entry]);
        while let Some(pc) = pending.pop_first() {
            for (next, shapes) in plan.edges(pc) {
                if (next == DISPATCH || region.contains(next)) && plan.merge(pc, next, shapes) {
                    pending.insert(next);
                }
            }
        }
        plan
    }

    fn shape_at_entry(&self, register: Register) -> Shape {
        match self.sample(register).filter(|_| self.liveness.is_live(register, self.region.entry)) {
            Some(sample) => Shape::Whole(if sample.low < 0 { Range::WHOLE } else { Range::NATURAL }),
            None => Shape::Plain,
        }
    }

    /// What the register holds now, if that is whole.
    fn sample(&self, register: Register) -> Option<Range> {
        let Register::Float(number) = register else { return None };
        Range::of(self.evidence?.floats[number as usize])
    }

    /// Whether an operand that may hold any float holds one now that no integer can stand in for.
    pub fn has_seen_fraction(&self, pc: Pc, slot: usize) -> bool {
        let Some((Register::Float(number), evidence)) = self.register(pc, slot).zip(self.evidence) else {
            return false;
        };
        let sample = evidence.floats[number as usize];
        self.operand(pc, slot) == Shape::Plain && sample.is_finite() && Range::of(sample).is_none()
    }

    fn edges(&self, pc: Pc) -> Vec<(Pc, Shapes)> {
        let to = |target: Pc| (target, self.before[&pc].clone());
        if pc == DISPATCH {
            return self.region.indirect_targets.iter().copied().map(to).collect();
        }
        match self.module.code[pc] {
            instruction if region::is_indirect(instruction.op) => vec![to(DISPATCH)],
            instruction if let Some(target) = instruction.target() => {
                let sides =
                    [(target, true), (pc + 1, false)].into_iter().take(if instruction.op == Op::Jump { 1 } else { 2 });
                sides.filter_map(|(next, is_taken)| Some((next, self.after_jump(pc, is_taken)?))).collect()
            }
            _ => region::successors(self.module, pc).map(|next| (next, self.after(pc))).collect(),
        }
    }

    /// Says whether that has changed anything.
    fn merge(&mut self, from: Pc, to: Pc, shapes: Shapes) -> bool {
        // Every cycle has an edge that leads backward, so widening those makes the search end soon.
        let merge = if to <= from { Range::widen } else { Range::union };
        let merged = match self.before.get(&to) {
            Some(known) => known.iter().zip(shapes).map(|(known, shape)| known.join(shape, merge)).collect(),
            None => shapes,
        };
        self.before.insert(to, merged.clone()) != Some(merged)
    }

    /// `None` if the code never gets there.
    pub fn before(&self, pc: Pc) -> Option<&Shapes> {
        self.before.get(&pc)
    }

    /// For an instruction that is no jump.
    pub fn after(&self, pc: Pc) -> Shapes {
        let mut shapes = self.before[&pc].clone();
        let op = self.module.code[pc].op;
        if op.effect() == Effect::WritesVariables {
            let variables =
                self.held.iter().zip(&mut shapes).filter(|(held, _)| held.register.is_variable(self.module));
            variables.for_each(|(_, shape)| *shape = Shape::Plain);
        }
        if let Some(index) = op.result().and_then(|_| self.index(pc, 0)) {
            shapes[index] = match self.result(pc) {
                Shape::Whole(range) => Shape::Whole(range.clamp(Range::WHOLE)),
                other => other,
            };
        }
        shapes
    }

    /// `None` if the jump never goes that way.
    pub fn after_jump(&self, pc: Pc, is_taken: bool) -> Option<Shapes> {
        let mut shapes = self.before[&pc].clone();
        let Some(comparison) = self.comparison(pc) else { return Some(shapes) };
        for (slot, range) in comparison.operands_if(is_taken)?.into_iter().enumerate() {
            if let Some(index) = self.index(pc, slot) {
                shapes[index] = Shape::Whole(range);
            }
        }
        Some(shapes)
    }

    /// As [`Operation::result`] gives it.
    pub fn result(&self, pc: Pc) -> Shape {
        let is_held_float = self.module.code[pc].op.result() == Some(Type::Float) && self.index(pc, 0).is_some();
        let Some((evidence, register)) = self.evidence.zip(self.register(pc, 0)).filter(|_| is_held_float) else {
            return Shape::Plain;
        };
        // A temporary's sample is of whichever instruction wrote it last.
        let is_seen_whole = register.is_variable(self.module) && self.sample(register).is_some();
        self.operation(pc).result(match is_seen_whole {
            _ if evidence.refuted.contains(&pc) => Trust::Never,
            true => Trust::Full,
            false => Trust::Usual,
        })
    }

    /// For an instruction with a result.
    pub fn operation(&self, pc: Pc) -> Operation {
        let op = self.module.code[pc].op;
        let inputs = [self.operand(pc, 1), self.operand(pc, op.last_slot())];
        // The optimiser has turned division by a power of two into multiplication.
        let divisor = self.constant(pc, 2).and_then(float::exact_reciprocal).and_then(Range::of);
        match divisor.filter(|divisor| op == Op::FloatMultiply && divisor.low > 1) {
            Some(divisor) => Operation { op: Op::FloatDivide, inputs: [inputs[0], Shape::Whole(divisor)] },
            None => Operation { op, inputs },
        }
    }

    pub fn comparison(&self, pc: Pc) -> Option<Comparison> {
        let op = self.module.code[pc].op;
        let slots = [0, 1].map(|input| op.first_input() + input);
        Comparison::new(op, slots.map(|slot| (self.operand(pc, slot), self.constant(pc, slot))))
    }

    pub fn operand(&self, pc: Pc, slot: usize) -> Shape {
        match self.index(pc, slot) {
            Some(index) => self.before[&pc][index],
            None => self.constant(pc, slot).and_then(Range::of).map_or(Shape::Plain, Shape::Whole),
        }
    }

    /// Nothing can write a constant (registers), so it is built into the code.
    pub fn constant(&self, pc: Pc, slot: usize) -> Option<f64> {
        let Register::Float(number) = self.register(pc, slot)? else { return None };
        self.module.floats.constants.get(number as usize).copied()
    }

    pub fn register(&self, pc: Pc, slot: usize) -> Option<Register> {
        Register::of(self.module.code[pc].slots().nth(slot)?)
    }

    pub fn index_of(&self, register: Register) -> Option<usize> {
        self.held.iter().position(|held| held.register == register)
    }

    pub fn index(&self, pc: Pc, slot: usize) -> Option<usize> {
        self.index_of(self.register(pc, slot)?)
    }
}
