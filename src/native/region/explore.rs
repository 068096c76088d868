//! Building a region, outward from its entry.
//!
//! Subroutines are copied into their callers on the way, by giving an instruction one node for each context that it is
//! reached in. A context is the calls that are under way, and for a language that has no calls, the line number that a
//! caller has left in a link register: a variable that is only ever jumped to, or compared with constants.

use rustc_hash::{FxHashMap, FxHashSet};

use super::cycle::Cycle;
use super::graph::{Action, Edge, Linkage, Node, Region};
use crate::bytecode::{FIRST_POINTER, Instruction, Module, Pc};
use crate::native::flow::BlockId;
use crate::native::ir::{MAX_INLINE_DEPTH, MAX_LOCALS};
use crate::native::profile::{Profile, Speculation};
use crate::num::float;
use crate::op::{Effect, Meaning, Op, Slot, Type};

/// Bounds the time and the memory of one compilation, however large the program.
const MAX_NODES: usize = 2500;
/// Copying subroutines may add this many nodes to twice those of the cycle itself.
const COPIED_NODES: usize = 200;
/// Code that the cycle has not run is worth compiling too, up to this many nodes and as many again as it has.
const RARE_NODES: usize = 100;

/// The cycle and the rarer paths that branch off it and rejoin it. `None` if it is too large, or cannot be compiled.
pub fn around(module: &Module, profile: &Profile, cycle: &Cycle) -> Option<Region> {
    let size = cycle.members.len();
    let mut explorer = Explorer::new(module, profile, Some(cycle));
    explorer.links = link_registers(module, &cycle.members);
    let mut region =
        explorer.explore(cycle.header, MAX_NODES.min(3 * size + COPIED_NODES + RARE_NODES)).or_else(|| {
            (explorer.links, explorer.inlines) = (FxHashSet::default(), false);
            explorer.explore(cycle.header, MAX_NODES)
        })?;
    region.keep_cycles();
    Some(region).filter(|region| region.nodes[0].action != Action::Leave)
}

/// As much as can be reached from `entry`, nearest first.
pub fn reachable(module: &Module, profile: &Profile, entry: Pc) -> Option<Region> {
    let region = Explorer::new(module, profile, None).explore(entry, usize::MAX)?;
    Some(region).filter(|region| region.nodes[0].action != Action::Leave)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Context {
    /// For each inlined call, its subroutine and where it returns to.
    calls: Vec<(Pc, Pc)>,
    /// A link register, and the constant register that it has been given.
    link: Option<(u32, u32)>,
}

struct Explorer<'a> {
    module: &'a Module,
    profile: &'a Profile,
    cycle: Option<&'a Cycle>,
    links: FxHashSet<u32>,
    inlines: bool,
    /// The subroutines that cannot be inlined, since they recurse, nest too deep, or call one that does.
    opaque: FxHashSet<Pc>,
    places: Vec<(Pc, Context)>,
    numbers: FxHashMap<(Pc, Context), BlockId>,
    rare_nodes_left: usize,
}

impl<'a> Explorer<'a> {
    fn new(module: &'a Module, profile: &'a Profile, cycle: Option<&'a Cycle>) -> Self {
        let (links, opaque, places, numbers) = Default::default();
        let inlines = module.per_call_words <= MAX_LOCALS;
        Self { module, profile, cycle, links, inlines, opaque, places, numbers, rare_nodes_left: 0 }
    }

    /// Starts again whenever it finds that a subroutine should not have been inlined.
    fn explore(&mut self, entry: Pc, max_nodes: usize) -> Option<Region> {
        loop {
            let (opaque, mut nodes) = (self.opaque.len(), Vec::new());
            (self.places, self.numbers) = Default::default();
            self.rare_nodes_left = self.cycle.map_or(MAX_NODES, |cycle| RARE_NODES + cycle.members.len());
            self.number(entry, Context::default());
            while let Some((pc, context)) = self.places.get(nodes.len()).cloned() {
                let frames = context.calls.iter().map(|&(_, resume)| resume).collect();
                let link = context.link;
                let (action, edges) = self.expand(pc, context).unwrap_or((Action::Leave, Vec::new()));
                nodes.push(Node { pc, frames, link, action, edges });
                if nodes.len() > max_nodes {
                    return None;
                }
            }
            if self.opaque.len() == opaque {
                return Some(Region { nodes });
            }
        }
    }

    fn number(&mut self, pc: Pc, mut context: Context) -> BlockId {
        // The entry knows no link, and the cycle must come back to that very node.
        if context.calls.is_empty() && self.places.first().is_some_and(|&(entry, _)| entry == pc) {
            context.link = None;
        }
        *self.numbers.entry((pc, context)).or_insert_with_key(|place| {
            self.places.push(place.clone());
            BlockId::new(self.places.len() - 1)
        })
    }

    fn edge(&mut self, to: Pc, context: Context, is_step: bool, linkage: Linkage) -> Edge {
        Edge { to: self.number(to, context), is_step, linkage }
    }

    fn direct(&mut self, from: Pc, to: Pc, context: Context) -> Edge {
        self.edge(to, context, to <= from, Linkage::None)
    }

    /// `None` if the instruction is left to the interpreter.
    fn expand(&mut self, pc: Pc, mut context: Context) -> Option<(Action, Vec<Edge>)> {
        let instruction = self.module.code[pc];
        let action = action(instruction, self.profile.site(pc).speculation())?;
        self.admit(pc, &context, &action)?;
        let edges = match action {
            Action::Jump => vec![self.direct(pc, instruction.target()?, context)],
            Action::Branch => return Some(self.branch(pc, instruction.target()?, context)),
            Action::Switch(_) => return self.computed_jump(pc, context),
            _ => {
                context.link = self.link_after(instruction, context.link);
                vec![self.direct(pc, pc + 1, context)]
            }
        };
        Some((action, edges))
    }

    fn admit(&mut self, pc: Pc, context: &Context, action: &Action) -> Option<()> {
        let is_local = |(slot, register): (Slot, u32)| {
            matches!(slot, Slot::In(Type::Word) | Slot::Out(Type::Word))
                && self.module.per_call_range().contains(&(register as usize))
        };
        // The host knows only the outermost call's words.
        if *action == Action::Interpret && !context.calls.is_empty() && self.module.code[pc].slots().any(is_local) {
            return None;
        }
        match self.cycle {
            Some(cycle) if cycle.members.contains(&pc) => return Some(()),
            // A call on a rare path would cost the common one its registers. What precedes the header is an outer loop.
            Some(cycle) if *action == Action::Interpret || (pc < cycle.header && context.calls.is_empty()) => {
                return None;
            }
            _ => {}
        }
        self.rare_nodes_left = self.rare_nodes_left.checked_sub(1)?;
        Some(())
    }

    fn link_after(&self, instruction: Instruction, link: Option<(u32, u32)>) -> Option<(u32, u32)> {
        let [to, from, _] = instruction.operands;
        let is_constant = (from as usize) < self.module.floats.constants.len();
        match instruction.op {
            Op::FloatMove if is_constant && self.links.contains(&to) => Some((to, from)),
            op if op.effect() == Effect::WritesVariables => None,
            op => link.filter(|&(register, _)| op.result() != Some(Type::Float) || register != to),
        }
    }

    /// The value of a float register, if it is a constant or the context knows it.
    fn known_float(&self, register: u32, context: &Context) -> Option<f64> {
        let source = context.link.filter(|&(link, _)| link == register).map_or(register, |(_, constant)| constant);
        self.module.floats.constants.get(source as usize).copied()
    }

    fn branch(&mut self, pc: Pc, target: Pc, mut context: Context) -> (Action, Vec<Edge>) {
        let Instruction { op, operands: [a, b, _] } = self.module.code[pc];
        if let Meaning::FloatJump(jumps) = op.meaning()
            && let Some((left, right)) = self.known_float(a, &context).zip(self.known_float(b, &context))
        {
            let next = if jumps(left, right) { target } else { pc + 1 };
            // Unless it is tested further, the link has served. Forgetting it lets the copies join again.
            context.link.take_if(|(link, _)| tested_register(self.module, self.module.code[next]) != Some(*link));
            return (Action::Jump, vec![self.direct(pc, next, context)]);
        }
        (Action::Branch, vec![self.direct(pc, target, context.clone()), self.direct(pc, pc + 1, context)])
    }

    fn computed_jump(&mut self, pc: Pc, mut context: Context) -> Option<(Action, Vec<Edge>)> {
        let Instruction { op, operands: [operand, ..] } = self.module.code[pc];
        let seen = self.profile.site(pc).targets.clone();
        let known_entry = match op {
            Op::Return => {
                if let Some((_, resume)) = context.calls.pop() {
                    return Some((Action::Jump, vec![self.edge(resume, context, false, Linkage::None)]));
                }
                let pop = |&resume: &u32| self.edge(resume as Pc, context.clone(), false, Linkage::Pop);
                let edges = seen.iter().map(pop).collect();
                return Some((Action::Switch(seen), edges));
            }
            Op::JumpToLine => self.known_float(operand, &context).map(|line| float::to_index(line) as u32),
            _ => {
                let pointer = self.module.words.constants.get(operand as usize);
                pointer.map(|&pointer| u32::from(pointer).wrapping_sub(FIRST_POINTER.into()))
            }
        };
        if let Some(entry) = known_entry {
            context.link.take_if(|(link, _)| op == Op::JumpToLine && *link == operand);
            return Some((Action::Jump, vec![self.through_table(pc, entry, context)?]));
        }
        let edges = seen.iter().map(|&entry| self.through_table(pc, entry, context.clone())).collect::<Option<_>>()?;
        Some((Action::Switch(seen), edges))
    }

    fn through_table(&mut self, pc: Pc, entry: u32, mut context: Context) -> Option<Edge> {
        let target = *self.module.jump_table.get(entry as usize)? as Pc;
        if self.module.code[pc].op != Op::CallPointer {
            return Some(self.edge(target, context, true, Linkage::None));
        }
        let recurses = context.calls.iter().any(|&(subroutine, _)| subroutine == target);
        if self.inlines && !recurses && !self.opaque.contains(&target) && context.calls.len() < MAX_INLINE_DEPTH {
            context.calls.push((target, pc + 1));
            return Some(self.edge(target, context, true, Linkage::Inline));
        }
        // A real frame cannot go on top of ones that are not on the stack.
        self.opaque.extend(context.calls.iter().map(|&(subroutine, _)| subroutine));
        context.calls.is_empty().then(|| self.edge(target, context, true, Linkage::Push))
    }
}

/// What machine code can do about an instruction, whatever its context.
fn action(Instruction { op, .. }: Instruction, speculation: Speculation) -> Option<Action> {
    let uses = |bank: Type| op.slots().iter().any(|&slot| slot == Slot::In(bank) || slot == Slot::Out(bank));
    Some(match op {
        _ if uses(Type::Ratio) => return None,
        Op::Halt | Op::NoSuchLine => return None,
        Op::Jump => Action::Jump,
        Op::JumpToLine | Op::JumpToPointer | Op::CallPointer | Op::Return => Action::Switch(Vec::new()),
        _ if op.effect() == Effect::Branches => Action::Branch,
        _ if speculation == Speculation::None => Action::Interpret,
        _ if op.needs_interpreter() => Action::Interpret,
        _ => Action::Compute,
    })
}

/// The float register that an instruction jumps to, or tests against a constant.
fn tested_register(module: &Module, Instruction { op, operands: [a, b, _] }: Instruction) -> Option<u32> {
    match op {
        Op::JumpToLine => Some(a),
        Op::JumpIfFloatEqual | Op::JumpUnlessFloatEqual if (b as usize) < module.floats.constants.len() => Some(a),
        _ => None,
    }
}

fn link_registers(module: &Module, members: &FxHashSet<Pc>) -> FxHashSet<u32> {
    let instructions = || members.iter().map(|&pc| module.code[pc]);
    let mut links: FxHashSet<u32> = instructions().filter_map(|member| tested_register(module, member)).collect();
    for instruction in instructions().filter(|&member| tested_register(module, member).is_none()) {
        for (_, register) in instruction.slots().filter(|&(slot, _)| slot == Slot::In(Type::Float)) {
            links.remove(&register);
        }
    }
    links
}
