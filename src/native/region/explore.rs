//! Building a region, outward from its entry, with one node for each context that an instruction is reached in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::{Call, Context, Mode, Successor};
use super::cycle::Cycle;
use super::functions;
use super::graph::{Action, Edge, Linkage, Node, Region, Repetition};
use super::links::{self, StoredLines};
use crate::bytecode::{FIRST_POINTER, Instruction, Module, Pc};
use crate::native::feedback::{Feedback, Speculation};
use crate::native::flow::BlockId;
use crate::native::ir::{MAX_INLINE_DEPTH, MAX_LOCALS, MAX_PARAMETERS, MAX_WIDE_BITS};
use crate::num::float;
use crate::op::{Effect, Meaning, Op, Slot, Type};

/// Bounds the time and the memory of one compilation, however large the program.
const MAX_NODES: usize = 2500;
/// Copying subroutines may add this many nodes to twice those of the cycle itself.
const COPIED_NODES: usize = 200;
/// Code that has never been seen to run is worth compiling too, up to this many nodes and as many again as the cycle has.
const UNSEEN_NODES: usize = 100;
/// Each time that more lines are found to be stored, exploring starts again, up to this often.
const MAX_GUESSING: usize = 3;

/// Why a cycle has no region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Obstacle {
    TooLarge,
    /// Every way round has an instruction that machine code lacks.
    Unsupported,
}

/// The cycle, and the rarer paths that branch off it and rejoin it.
pub fn around(module: &Module, feedback: &Feedback, cycle: &Cycle) -> Result<Region, Obstacle> {
    let mut explorer = Explorer::new(module, feedback, cycle.header, Some(&cycle.members));
    explorer.links = links::link_registers(module, &cycle.members);
    let with_copies = match explorer.repetition {
        Repetition::Loop => MAX_NODES.min(3 * cycle.members.len() + COPIED_NODES),
        Repetition::Iteration(_) => MAX_NODES,
    };
    let region = explorer.explore(with_copies).or_else(|| {
        (explorer.links, explorer.inlines) = (FxHashSet::default(), false);
        explorer.explore(MAX_NODES)
    });
    finish(region.ok_or(Obstacle::TooLarge)?, true)
}

/// As much as can be reached from `entry`, nearest first.
pub fn reachable(module: &Module, feedback: &Feedback, entry: Pc) -> Result<Region, Obstacle> {
    let region = Explorer::new(module, feedback, entry, None).explore(MAX_NODES).ok_or(Obstacle::TooLarge)?;
    let must_repeat = region.repetition != Repetition::Loop;
    finish(region, must_repeat)
}

fn finish(mut region: Region, must_repeat: bool) -> Result<Region, Obstacle> {
    if must_repeat {
        region.keep_cycles();
    }
    if region.nodes[0].action == Action::Leave { Err(Obstacle::Unsupported) } else { Ok(region) }
}

/// How many more nodes there may be: of the cycle, of other code that has run, and of code that has not.
#[derive(Default)]
struct Room {
    members: usize,
    seen: usize,
    unseen: usize,
    is_exceeded: bool,
}

struct Explorer<'a> {
    module: &'a Module,
    feedback: &'a Feedback,
    entry: Pc,
    repetition: Repetition,
    /// Those of the cycle, if there is one to keep to.
    members: Option<&'a FxHashSet<Pc>>,
    /// What follows the last jump back to the entry.
    end: Option<Pc>,
    links: FxHashSet<u32>,
    inlines: bool,
    /// The subroutines that cannot be inlined, since they recurse, nest too deep, or call one that does.
    opaque: FxHashSet<Pc>,
    stored_lines: StoredLines,
    has_new_lines: bool,
    places: Vec<(Pc, Context)>,
    numbers: FxHashMap<(Pc, Context), BlockId>,
    room: Room,
}

impl<'a> Explorer<'a> {
    fn new(module: &'a Module, feedback: &'a Feedback, entry: Pc, members: Option<&'a FxHashSet<Pc>>) -> Self {
        let is_iterated = |&routine: &usize| {
            let routine = &module.routines[routine];
            routine.start == entry && (1..=MAX_PARAMETERS).contains(&routine.parameters.len())
        };
        let routine = (0..module.routines.len()).find(is_iterated);
        let latches = members.into_iter().flatten().filter(|&&pc| module.code[pc].target() == Some(entry));
        Self {
            module,
            feedback,
            entry,
            repetition: routine.map_or(Repetition::Loop, |routine| Repetition::Iteration(routine as u32)),
            members,
            end: latches.max().map(|latch| latch + 1),
            links: FxHashSet::default(),
            inlines: module.per_call_words <= MAX_LOCALS,
            opaque: FxHashSet::default(),
            stored_lines: StoredLines::default(),
            has_new_lines: false,
            places: Vec::new(),
            numbers: FxHashMap::default(),
            room: Room::default(),
        }
    }

    /// Starts again if it finds that a subroutine should not have been inlined, or that a jump may have more targets.
    fn explore(&mut self, member_nodes: usize) -> Option<Region> {
        let unseen = self.members.map_or(MAX_NODES, |members| UNSEEN_NODES + members.len());
        for attempt in 0.. {
            self.room = Room { members: member_nodes, seen: MAX_NODES / 2, unseen, is_exceeded: false };
            let opaque = self.opaque.len();
            let nodes = self.nodes()?;
            let guesses = nodes.iter().any(|node| matches!(node.action, Action::Switch(_)));
            let guesses_more = std::mem::take(&mut self.has_new_lines) && guesses && attempt < MAX_GUESSING;
            if self.opaque.len() == opaque && !guesses_more {
                return Some(Region { nodes, repetition: self.repetition });
            }
        }
        None
    }

    fn nodes(&mut self) -> Option<Vec<Node>> {
        (self.places, self.numbers) = Default::default();
        self.number(self.entry, Context::default());
        let mut nodes = Vec::new();
        while let Some((pc, context)) = self.places.get(nodes.len()).cloned() {
            let (frames, link) = (context.calls.iter().map(|call| call.resume).collect(), context.link);
            let (action, successors) = self.expand(pc, context).unwrap_or((Action::Leave, Vec::new()));
            let edge =
                |Successor { pc, context, is_step, linkage }| Edge { to: self.number(pc, context), is_step, linkage };
            nodes.push(Node { pc, frames, link, action, edges: successors.into_iter().map(edge).collect() });
            if self.room.is_exceeded {
                return None;
            }
        }
        Some(nodes)
    }

    fn number(&mut self, pc: Pc, mut context: Context) -> BlockId {
        // The entry knows no link, and the cycle must come back to that very node.
        if context.calls.is_empty() && pc == self.entry {
            context.link = None;
        }
        *self.numbers.entry((pc, context)).or_insert_with_key(|place| {
            self.places.push(place.clone());
            BlockId::new(self.places.len() - 1)
        })
    }

    /// `None` if the instruction is left to the interpreter.
    fn expand(&mut self, pc: Pc, mut context: Context) -> Option<(Action, Vec<Successor>)> {
        let instruction = self.module.code[pc];
        let action = match self.repetition {
            Repetition::Loop => action_in_loop(instruction.op, self.feedback.site(pc).speculation())?,
            Repetition::Iteration(routine) => action_in_function(self.module, routine, instruction)?,
        };
        self.admit(pc, &context, &action)?;
        let successor = match (instruction.op, &action, self.repetition) {
            (Op::ReturnRatio, _, Repetition::Iteration(own)) => {
                return functions::return_from(self.module, &self.module.routines[own as usize], pc, context);
            }
            (Op::Call | Op::Iterate | Op::IterateAffine, ..) => {
                return functions::call(self.module, self.feedback, pc, context);
            }
            (_, Action::Jump, _) => context.jump(pc, instruction.target()?),
            (_, Action::Branch, _) => return Some(self.branch(pc, instruction.target()?, context)),
            (_, Action::Switch(_), _) => return self.computed_jump(pc, context),
            _ => {
                self.has_new_lines |= self.stored_lines.note(self.module, instruction);
                context.link = self.link_after(instruction, context.link);
                context.at(pc + 1)
            }
        };
        Some((action, vec![successor]))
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
        let left = match self.members {
            Some(members) if members.contains(&pc) => {
                self.room.is_exceeded = self.room.members == 0;
                &mut self.room.members
            }
            // A call on a rare path would cost the common one its registers.
            Some(_) if *action == Action::Interpret => return None,
            Some(_) if context.calls.is_empty() && self.is_of_outer_loop(pc) => return None,
            Some(_) if self.feedback.site(pc).count > 0 => &mut self.room.seen,
            _ => &mut self.room.unseen,
        };
        *left = left.checked_sub(1)?;
        Some(())
    }

    /// Whether it is the way out of the loop, the way into it, or the way back to a loop around it.
    fn is_of_outer_loop(&self, pc: Pc) -> bool {
        let leads_back =
            |target: Pc| target < self.entry && self.entry < pc && links::is_fallen_into(self.module, target);
        let leads_in = pc + 1 == self.entry && links::is_fallen_into(self.module, self.entry);
        self.end == Some(pc) || leads_in || self.module.code[pc].target().is_some_and(leads_back)
    }

    fn link_after(&self, instruction: Instruction, link: Option<(u32, u32)>) -> Option<(u32, u32)> {
        let [to, from, _] = instruction.operands;
        match instruction.op {
            Op::FloatMove if self.links.contains(&to) && links::constant(self.module, from).is_some() => {
                Some((to, from))
            }
            op if op.effect() == Effect::WritesVariables => None,
            op => link.filter(|&(register, _)| op.result() != Some(Type::Float) || register != to),
        }
    }

    /// The value of a float register, if it is a constant or the context knows it.
    fn known_float(&self, register: u32, context: &Context) -> Option<f64> {
        let source = context.link.filter(|&(link, _)| link == register).map_or(register, |(_, constant)| constant);
        links::constant(self.module, source)
    }

    fn branch(&self, pc: Pc, target: Pc, mut context: Context) -> (Action, Vec<Successor>) {
        let Instruction { op, operands: [a, b, _] } = self.module.code[pc];
        if let Meaning::FloatJump(jumps) = op.meaning()
            && let Some((left, right)) = self.known_float(a, &context).zip(self.known_float(b, &context))
        {
            let next = if jumps(left, right) { target } else { pc + 1 };
            // Unless it is tested further, the link has served. Forgetting it lets the copies join again.
            context
                .link
                .take_if(|(link, _)| links::tested_register(self.module, self.module.code[next]) != Some(*link));
            return (Action::Jump, vec![context.jump(pc, next)]);
        }
        (Action::Branch, vec![context.clone().jump(pc, target), context.at(pc + 1)])
    }

    fn computed_jump(&mut self, pc: Pc, mut context: Context) -> Option<(Action, Vec<Successor>)> {
        let Instruction { op, operands: [operand, ..] } = self.module.code[pc];
        let mut entries = self.feedback.site(pc).targets.clone();
        let known_entry = match op {
            Op::Return => {
                if let Some(call) = context.calls.pop() {
                    return Some((Action::Jump, vec![context.at(call.resume)]));
                }
                let pop = |&resume: &u32| Successor { linkage: Linkage::Pop, ..context.clone().at(resume as Pc) };
                let successors = entries.iter().map(pop).collect();
                return Some((Action::Switch(entries), successors));
            }
            Op::JumpToLine => {
                entries = self.stored_lines.guess(self.module, pc, &entries);
                self.known_float(operand, &context).map(|line| float::to_index(line) as u32)
            }
            _ => {
                let pointer = self.module.words.constants.get(operand as usize);
                pointer.map(|&pointer| u32::from(pointer).wrapping_sub(FIRST_POINTER.into()))
            }
        };
        if let Some(entry) = known_entry {
            context.link.take_if(|(link, _)| op == Op::JumpToLine && *link == operand);
            return Some((Action::Jump, vec![self.through_table(pc, entry, context)?]));
        }
        let successors =
            entries.iter().map(|&entry| self.through_table(pc, entry, context.clone())).collect::<Option<_>>()?;
        Some((Action::Switch(entries), successors))
    }

    fn through_table(&mut self, pc: Pc, entry: u32, mut context: Context) -> Option<Successor> {
        let start = *self.module.jump_table.get(entry as usize)? as Pc;
        let recurses = context.calls.iter().any(|call| call.start == start);
        let linkage = if self.module.code[pc].op != Op::CallPointer {
            Linkage::None
        } else if self.inlines && !recurses && !self.opaque.contains(&start) && context.calls.len() < MAX_INLINE_DEPTH {
            context.calls.push(Call { start, resume: pc + 1, mode: Mode::Once });
            Linkage::Inline
        } else if context.calls.is_empty() {
            Linkage::Push
        } else {
            // A real frame cannot go on top of ones that are not on the stack.
            self.opaque.extend(context.calls.iter().map(|call| call.start));
            return None;
        };
        Some(Successor { pc: start, context, is_step: true, linkage })
    }
}

/// What machine code can do about an op, whatever its context.
fn action_in_loop(op: Op, speculation: Speculation) -> Option<Action> {
    Some(match op {
        _ if op.uses(Type::Ratio) => return None,
        Op::Halt | Op::NoSuchLine => return None,
        Op::Jump => Action::Jump,
        Op::JumpToLine | Op::JumpToPointer | Op::CallPointer | Op::Return => Action::Switch(Vec::new()),
        _ if op.effect() == Effect::Branches => Action::Branch,
        _ if speculation == Speculation::None || op.needs_interpreter() => Action::Interpret,
        _ => Action::Compute,
    })
}

/// A round can be run again only if it changes nothing that outlasts it, its function's own parameters included.
fn action_in_function(module: &Module, own: u32, instruction: Instruction) -> Option<Action> {
    let parameters = module.routines[own as usize].parameter_range();
    let is_fit = |(slot, register): (Slot, u32)| match slot {
        Slot::In(Type::Ratio) => {
            module.ratios.constants.get(register as usize).is_none_or(|it| it.bits() <= MAX_WIDE_BITS)
        }
        Slot::Out(Type::Ratio) => !parameters.contains(&(register as usize)),
        Slot::Out(Type::Word) => !module.words.variable_range().contains(&(register as usize)),
        Slot::In(Type::Word) | Slot::Target | Slot::Function => true,
        _ => false,
    };
    match instruction.op {
        _ if !instruction.slots().all(is_fit) => None,
        Op::Jump | Op::Call | Op::Iterate | Op::IterateAffine | Op::ReturnRatio => Some(Action::Jump),
        _ if instruction.target().is_some() => Some(Action::Branch),
        op => (op == Op::CountLine || op.effect() == Effect::Pure).then_some(Action::Compute),
    }
}
