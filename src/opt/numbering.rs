//! Value numbering: folds constants, merges repeated subexpressions, and forwards each store of a variable to its loads.

use super::facts::{self, Facts};
use super::fold::fold;
use crate::ir::{BlockId, Call, Constant, Exit, Function, Inst, ScopedMap, Value, Var};
use crate::op::{Effect, Op};
use crate::source::Place;

/// Gives a simpler value that is equal to the instruction, if it knows one.
pub type Rules = fn(&mut Simplifier<'_>, Inst) -> Option<Value>;

/// The values that are at hand on the current path.
#[derive(Default)]
struct Known {
    computed: ScopedMap<Inst, Value>,
    loaded: ScopedMap<Inst, Value>,
    called: ScopedMap<Call, Value>,
    variables: ScopedMap<Var, Value>,
}

impl Known {
    fn enter(&mut self) {
        self.computed.enter();
        self.loaded.enter();
        self.called.enter();
        self.variables.enter();
    }

    fn leave(&mut self) {
        self.computed.leave();
        self.loaded.leave();
        self.called.leave();
        self.variables.leave();
    }
}

pub struct Simplifier<'a> {
    pub function: &'a mut Function,
    rules: Rules,
    replacements: Vec<Value>,
    /// For each computed value so far.
    facts: Vec<Facts>,
    /// The place of each computed value in its block.
    positions: Vec<usize>,
    known: Known,
    /// The new body of the current block.
    body: Vec<Value>,
    place: Place,
}

impl<'a> Simplifier<'a> {
    pub fn new(function: &'a mut Function, rules: Rules) -> Self {
        Self {
            replacements: (0..function.insts.len()).map(Value::new).collect(),
            function,
            rules,
            facts: Vec::new(),
            positions: Vec::new(),
            known: Known::default(),
            body: Vec::new(),
            place: Place::default(),
        }
    }

    /// Simplifies a block, and its exit by `simplify_exit`. What it computes is at hand until it is [left](Self::leave).
    pub fn enter(&mut self, block: BlockId, simplify_exit: fn(&mut Self, Exit) -> Exit) {
        self.known.enter();
        for value in std::mem::take(&mut self.function.blocks[block].body) {
            self.function.operands_mut(value).iter_mut().for_each(|operand| *operand = self.replacements[*operand]);
            self.place = self.function.places[value];
            self.replacements[value] = self.simplify(self.function.insts[value], Some(value));
        }
        let mut exit = self.function.blocks[block].exit;
        exit.operands_mut().iter_mut().for_each(|operand| *operand = self.replacements[*operand]);
        self.place = self.function.blocks[block].exit_place;
        self.function.blocks[block].exit = simplify_exit(self, exit);
        self.function.blocks[block].body = std::mem::take(&mut self.body);
    }

    pub fn leave(&mut self) {
        self.known.leave();
    }

    /// The simplest value that is equal to `inst`. If that is `inst` itself, `original` is used again for it.
    fn simplify(&mut self, inst: Inst, original: Option<Value>) -> Value {
        let simpler = match inst {
            Inst::Apply(op, operands) => self.fold(op, operands).or_else(|| (self.rules)(self, inst)),
            Inst::Select(_) => (self.rules)(self, inst),
            // A region that is sure to run is none. Its `Resume` will find the guard in place of a `Defer`.
            Inst::Defer(guard) => Some(guard).filter(|&guard| self.is_nonzero(guard)),
            Inst::Resume([defer, result]) => self.close_region(defer, result),
            _ => None,
        };
        if let Some(value) = simpler.or_else(|| self.look_up(inst)) {
            return value;
        }
        let value = original.unwrap_or_else(|| self.function.add(inst, self.place));
        self.positions.resize(self.function.insts.len(), 0);
        self.positions[value] = self.body.len();
        self.body.push(value);
        self.facts.resize(self.function.insts.len(), Facts::default());
        self.facts[value] = facts::derive(self.function, inst, &|operand| self.facts(operand));
        self.remember(inst, value);
        value
    }

    fn is_nonzero(&self, value: Value) -> bool {
        self.function.word(value).is_some_and(|word| word != 0)
            || self.function.ratio(value).is_some_and(|ratio| !ratio.is_zero())
    }

    /// Gives the result itself if there is nothing to be lazy about.
    fn close_region(&mut self, defer: Value, result: Value) -> Option<Value> {
        if !matches!(self.function.insts[defer], Inst::Defer(_)) {
            return Some(result);
        }
        self.known.leave();
        (!self.function.is_computed(result) || self.positions[result] < self.positions[defer]).then_some(result)
    }

    fn fold(&mut self, op: Op, [a, b]: [Value; 2]) -> Option<Value> {
        let b = match op.inputs().len() {
            0 => return None,
            1 => a,
            _ => b,
        };
        let folded = fold(op, self.function.constant(a)?, self.function.constant(b)?)?;
        Some(self.constant(folded))
    }

    fn look_up(&self, inst: Inst) -> Option<Value> {
        match (inst, inst.effect()) {
            (Inst::Get(var), _) => self.known.variables.get(&var),
            // Storing what the variable holds already does nothing.
            (Inst::Set(var, value), _) => self.known.variables.get(&var).filter(|&held| held == value),
            (Inst::Call(call), _) => self.known.called.get(&self.function.calls[call]),
            // An op that has not failed once will not fail again on the same operands.
            (_, Effect::Pure | Effect::Fails) => self.known.computed.get(&inst),
            (_, Effect::Loads) => self.known.loaded.get(&inst),
            _ => None,
        }
    }

    fn remember(&mut self, inst: Inst, value: Value) {
        match (inst, inst.effect()) {
            (Inst::Get(var), _) => self.known.variables.insert(var, value),
            (Inst::Set(var, stored), _) => {
                self.known.variables.insert(var, stored);
                self.facts[stored].is_stored = true;
            }
            (Inst::Call(call), _) => self.known.called.insert(self.function.calls[call].clone(), value),
            (Inst::Defer(_), _) => self.known.enter(),
            (Inst::Resume(_), _) => {}
            (_, Effect::Pure | Effect::Fails) => self.known.computed.insert(inst, value),
            (_, Effect::Loads) => self.known.loaded.insert(inst, value),
            (_, Effect::Stores) => self.known.loaded.forget_all(),
            (_, Effect::WritesVariables) => {
                self.known.variables.forget_all();
                // `printed_value` can read a variable by name.
                self.known.computed.forget_all();
            }
            _ => {}
        }
    }

    /// Adds an op at the current point, itself simplified.
    pub fn apply(&mut self, op: Op, operands: &[Value]) -> Value {
        self.simplify(Inst::apply(op, operands), None)
    }

    pub fn select(&mut self, operands: [Value; 3]) -> Value {
        self.simplify(Inst::Select(operands), None)
    }

    /// What `build` makes. If `value` is lazy, that is built in its region, and is the region's result instead: the rule
    /// must then replace the one user of `value`. `None` if anything has been added since the region ended.
    pub fn in_place_of(&mut self, value: Value, build: impl FnOnce(&mut Self) -> Value) -> Option<Value> {
        let Inst::Resume([defer, _]) = self.function.insts[value] else { return Some(build(self)) };
        self.body.pop_if(|last| *last == value)?;
        self.known.enter();
        let result = build(self);
        Some(self.simplify(Inst::Resume([defer, result]), None))
    }

    pub fn constant(&mut self, constant: Constant) -> Value {
        self.function.intern(constant)
    }

    /// The operands of `value`, if it is an application of `op`. It looks into a lazy region, whose values a rule may
    /// compare but not use.
    pub fn operands_of(&self, op: Op, value: Value) -> Option<[Value; 2]> {
        match self.function.insts[self.function.look_through(value)] {
            Inst::Apply(found, operands) if found == op => Some(operands),
            _ => None,
        }
    }

    pub fn facts(&self, value: Value) -> Facts {
        match self.function.constant(value) {
            Some(constant) => Facts::of(constant),
            None => self.facts.get(value.index()).copied().unwrap_or_default(),
        }
    }
}
