//! Turns the laziness of a function over rationals into branches.
//!
//! Each side of a `Select`, and the right side of a product, is a region that runs only when it is needed. A value is
//! computed in the innermost region that encloses all its uses. That is never further out than where it was written,
//! because all that is written in a lazy region is used only there, and the region's result only once.

use crate::ir::{Block, BlockId, Constant, Exit, Function, Inst, Program, Role, Test, Value, Var};
use crate::num::ratio::Ratio;
use crate::op::Op;

pub fn run(program: &mut Program) {
    if program.functions.iter().all(|function| function.as_formula().is_none()) {
        return;
    }
    // One variable serves every join, since each reads it at once.
    let join = program.add_variable(Role::Hidden, Constant::Ratio(Ratio::ZERO));
    for function in &mut program.functions {
        if let Some((body, result)) = function.as_formula() {
            let (plan, body) = (Schedule::new(function, body, result), body.to_vec());
            plan.bypass_aliases(function, &body);
            Writer::new(function, plan, join).write();
        }
    }
}

type LazyRegion = usize;

const WHOLE: LazyRegion = 0;

struct Node {
    parent: LazyRegion,
    /// A further ancestor, placed as in a skew-binary list so that any ancestor is a logarithmic number of hops away.
    skip: LazyRegion,
    depth: usize,
    /// For a side of a choice, the truth value that was tested and what it was.
    premise: Option<(Value, bool)>,
    /// What is computed in it, last first.
    values: Vec<Value>,
}

struct Schedule {
    regions: Vec<Node>,
    /// For a lazy value, the region of its first lazy operand. That of a second follows it.
    inner: Vec<Option<LazyRegion>>,
    /// For a value that needs no code, the one that it equals.
    aliases: Vec<Option<Value>>,
}

impl Schedule {
    fn new(function: &Function, body: &[Value], result: Value) -> Self {
        let whole = Node { parent: WHOLE, skip: WHOLE, depth: 0, premise: None, values: Vec::new() };
        let mut plan = Self {
            regions: vec![whole],
            inner: vec![None; function.insts.len()],
            aliases: vec![None; function.insts.len()],
        };
        let mut homes: Vec<Option<LazyRegion>> = vec![None; function.insts.len()];
        homes[result] = Some(WHOLE);
        for &value in body.iter().rev() {
            let inst = function.insts[value];
            let counts_calls = matches!(inst, Inst::Apply(op, _) if op.result().is_none());
            let Some(home) = homes[value].or(counts_calls.then_some(WHOLE)) else { continue };
            plan.aliases[value] = plan.alias(function, inst, home);
            if let Some(alias) = plan.aliases[value] {
                homes[alias] = Some(homes[alias].map_or(home, |other| plan.common_ancestor(home, other)));
                continue;
            }
            plan.regions[home].values.push(value);
            let is_lazy = match inst {
                Inst::Apply(Op::RatioMultiply | Op::UnreducedMultiply, [left, _]) => {
                    function.ratio(left).is_none_or(Ratio::is_zero)
                }
                _ => matches!(inst, Inst::Select(_)),
            };
            plan.inner[value] = is_lazy.then_some(plan.regions.len());
            // A branch makes its own comparison, so what it needs is the operands of that.
            let condition =
                if let Inst::Select([condition, ..]) = inst { Some(comparison(function, condition).0) } else { None };
            for (index, &operand) in function.operands(value).iter().enumerate() {
                let premise = if let Inst::Select([condition, ..]) = inst {
                    Some(premise(function, condition, index == 1))
                } else {
                    None
                };
                let region = if is_lazy && index > 0 { plan.add_region(home, premise) } else { home };
                let needed = condition
                    .as_ref()
                    .filter(|_| index == 0)
                    .map_or(std::slice::from_ref(&operand), Condition::operands);
                for &operand in needed.iter().filter(|&&operand| function.is_computed(operand)) {
                    homes[operand] = Some(homes[operand].map_or(region, |other| plan.common_ancestor(region, other)));
                }
            }
        }
        plan
    }

    /// The result of a lazy region is itself, and a choice within a side of the same choice has been made already.
    fn alias(&self, function: &Function, inst: Inst, home: LazyRegion) -> Option<Value> {
        match inst {
            Inst::Resume([_, result]) => Some(result),
            Inst::Select([condition, then, _])
                if self.regions[home].premise == Some(premise(function, condition, true)) =>
            {
                Some(then)
            }
            _ => None,
        }
    }

    fn bypass_aliases(&self, function: &mut Function, body: &[Value]) {
        let mut originals: Vec<Value> = (0..function.insts.len()).map(Value::new).collect();
        for &value in body {
            originals[value] = self.aliases[value].map_or(value, |alias| originals[alias]);
            function.operands_mut(value).iter_mut().for_each(|operand| *operand = originals[*operand]);
        }
        let exit = &mut function.blocks[function.layout[0]].exit;
        exit.operands_mut().iter_mut().for_each(|operand| *operand = originals[*operand]);
    }

    fn add_region(&mut self, parent: LazyRegion, premise: Option<(Value, bool)>) -> LazyRegion {
        let depth = |region: LazyRegion| self.regions[region].depth;
        let once = self.regions[parent].skip;
        let twice = self.regions[once].skip;
        let skip = if depth(parent) - depth(once) == depth(once) - depth(twice) { twice } else { parent };
        self.regions.push(Node { parent, skip, depth: depth(parent) + 1, premise, values: Vec::new() });
        self.regions.len() - 1
    }

    fn common_ancestor(&self, mut a: LazyRegion, mut b: LazyRegion) -> LazyRegion {
        while a != b {
            if self.regions[a].depth < self.regions[b].depth {
                (a, b) = (b, a);
            }
            let (deeper, other) = (&self.regions[a], &self.regions[b]);
            (a, b) = match deeper.depth == other.depth {
                true if deeper.skip == other.skip => (deeper.parent, other.parent),
                true => (deeper.skip, other.skip),
                false if self.regions[deeper.skip].depth >= other.depth => (deeper.skip, b),
                false => (deeper.parent, b),
            };
        }
        a
    }
}

enum Condition {
    Compares(Test),
    IsNotZero(Value),
}

impl Condition {
    fn operands(&self) -> &[Value] {
        match self {
            Self::Compares(test) => &test.operands,
            Self::IsNotZero(word) => std::slice::from_ref(word),
        }
    }
}

/// That `word` is as `holds` says, put in terms of the truth value that it negates, if it does.
fn premise(function: &Function, word: Value, holds: bool) -> (Value, bool) {
    match function.insts[word] {
        Inst::Apply(Op::WordEqual, [inner, zero]) if function.word(zero) == Some(0) => (inner, !holds),
        _ => (word, holds),
    }
}

/// How to branch on a word, and whether the answer is then the opposite.
fn comparison(function: &Function, word: Value) -> (Condition, bool) {
    let (word, is_opposite) = premise(function, word, false);
    match function.insts[word] {
        Inst::Apply(op, operands) if Test::jumps(op).is_some() => {
            (Condition::Compares(Test { op, operands }), is_opposite)
        }
        _ => (Condition::IsNotZero(word), is_opposite),
    }
}

/// What is left to write, on a stack of its own since regions nest as deeply as the program does.
enum Task {
    LazyRegion(LazyRegion),
    /// Hands the result of an arm to the join. For a product, the value is the multiplication, which is still to be done.
    Deliver {
        result: Value,
        is_product: bool,
        to: BlockId,
    },
    Enter(BlockId),
    /// Makes the lazy value read what its arms delivered.
    Join(Value),
}

struct Writer<'a> {
    function: &'a mut Function,
    plan: Schedule,
    join: Var,
    current: BlockId,
    tasks: Vec<Task>,
}

impl<'a> Writer<'a> {
    fn new(function: &'a mut Function, plan: Schedule, join: Var) -> Self {
        Self { current: function.layout[0], function, plan, join, tasks: vec![Task::LazyRegion(WHOLE)] }
    }

    fn write(mut self) {
        let Block { exit, exit_place, .. } = self.function.blocks[self.current];
        self.function.blocks[self.current].body.clear();
        let mut joined = Vec::new();
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::LazyRegion(region) => {
                    if let Some(value) = self.plan.regions[region].values.pop() {
                        self.tasks.push(Task::LazyRegion(region));
                        self.value(value);
                    }
                }
                Task::Deliver { result, is_product, to } => {
                    let place = self.function.blocks[to].exit_place;
                    self.function.blocks[self.current].body.extend(is_product.then_some(result));
                    self.function.append(self.current, Inst::Set(self.join, result), place);
                    self.end(Exit::Jump(to), to);
                }
                Task::Enter(block) => {
                    self.function.layout.push(block);
                    self.current = block;
                }
                Task::Join(value) => {
                    self.function.blocks[self.current].body.push(value);
                    joined.push(value);
                }
            }
        }
        joined.into_iter().for_each(|value| self.function.insts[value] = Inst::Get(self.join));
        let last = &mut self.function.blocks[self.current];
        (last.exit, last.exit_place) = (exit, exit_place);
    }

    fn value(&mut self, value: Value) {
        let place = self.function.places[value];
        // The first arm runs if the test's answer is the one wanted.
        let (test, wanted, arms) = match (self.function.insts[value], self.plan.inner[value]) {
            (Inst::Select([condition, then, otherwise]), Some(region)) => {
                let arms = [(Some(region), then, false), (Some(region + 1), otherwise, false)];
                match comparison(self.function, condition) {
                    (Condition::Compares(test), is_opposite) => (test, !is_opposite, arms),
                    (Condition::IsNotZero(word), is_opposite) => (
                        Test { op: Op::WordEqual, operands: [word, self.function.intern(Constant::Word(0))] },
                        is_opposite,
                        arms,
                    ),
                }
            }
            (Inst::Apply(_, [left, _]), Some(region)) if !self.plan.regions[region].values.is_empty() => {
                let zero = self.function.intern(Constant::Ratio(Ratio::ZERO));
                let product = self.function.duplicate(value, |operand| operand);
                (
                    Test { op: Op::RatioEqual, operands: [left, zero] },
                    true,
                    [(None, zero, false), (Some(region), product, true)],
                )
            }
            _ => return self.function.blocks[self.current].body.push(value),
        };
        let [first, second, after] = [(); 3].map(|()| self.function.add_block(Exit::Halt, place));
        self.end(Exit::Branch(test, if wanted { [first, second] } else { [second, first] }), after);
        self.tasks.extend([Task::Join(value), Task::Enter(after)]);
        for (block, (region, result, is_product)) in [first, second].into_iter().zip(arms).rev() {
            self.tasks.push(Task::Deliver { result, is_product, to: after });
            self.tasks.extend(region.map(Task::LazyRegion));
            self.tasks.push(Task::Enter(block));
        }
    }

    /// Ends the current block, at the source position that the join `after` was made with.
    fn end(&mut self, exit: Exit, after: BlockId) {
        let place = self.function.blocks[after].exit_place;
        let block = &mut self.function.blocks[self.current];
        (block.exit, block.exit_place) = (exit, place);
    }
}
