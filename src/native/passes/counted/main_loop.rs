//! The blocks that every main loop has. Until it is linked in, they cannot be reached, so building one may be given up.
//!
//! ```text
//! preheader ─► setup ─► body ⇄ again
//!     │                  │
//!     │                 done ─► merge ─► the loop itself
//!     └─ too few rounds ──────────▲
//! ```

use super::ending::Ending;
use super::progress::Progress;
use crate::native::flow::{BlockId, Flow, Loop};
use crate::native::ir::{Conversion, Editor, Inst, IntOp, Kind, Location, Terminator, Test, Type, Value};
use crate::native::passes::homes::Homes;
use crate::op::Op;

/// A parameter of the loop's header, with what it starts as and what each round leaves in it.
#[derive(Clone, Copy)]
pub struct Carried {
    pub parameter: Value,
    pub first: Value,
    pub next: Value,
}

pub struct MainLoop<'a, 'f> {
    pub editor: &'a mut Editor<'f>,
    pub flow: &'a Flow,
    homes: &'a Homes,
    pub looped: &'a Loop,
    pub preheader: BlockId,
    pub latch: BlockId,
    pub progress: Progress,
    /// The rounds that the loop has been seen to run each time.
    pub usual_rounds: i64,
    /// Those parameters that are no counters.
    pub carried: Vec<Carried>,
    /// It runs once, and only if the main loop will.
    pub setup: BlockId,
    /// If it is to run the last round too.
    pub ending: Option<Ending>,
}

impl<'a, 'f> MainLoop<'a, 'f> {
    pub fn new(
        editor: &'a mut Editor<'f>,
        flow: &'a Flow,
        homes: &'a Homes,
        looped: &'a Loop,
        ends @ [preheader, latch]: [BlockId; 2],
        usual_rounds: i64,
    ) -> Self {
        let progress = Progress::new(editor, flow, homes, looped, ends);
        let (header, [firsts, nexts]) =
            (&editor.blocks[looped.header], ends.map(|end| editor.blocks[end].terminator.operands()));
        let all = header.parameters.iter().zip(firsts).zip(nexts);
        let all = all.map(|((&parameter, &first), &next)| Carried { parameter, first, next });
        let carried = all.filter(|own| progress.stride(own.parameter).is_none()).collect();
        let (pc, weight) = (header.pc, editor.blocks[preheader].weight.max(1));
        editor.origin = pc;
        let setup = editor.add_block(pc, weight);
        Self { editor, flow, homes, looped, preheader, latch, progress, usual_rounds, carried, setup, ending: None }
    }

    /// Takes on the last round, if the rounds are fixed. Gives how many more values must be carried, for use behind the loop.
    pub fn aim_for_end(&mut self) -> Option<usize> {
        let ending = Ending::of(self.editor, self.flow, self.homes, self.looped, &self.progress)?;
        let (count, origin) = (self.carried.len(), self.editor.origin);
        self.progress.rounds = self.editor.int(ending.rounds);
        for &next in &ending.results {
            if self.progress.stride(next).is_some() {
                // It may bound the rounds, so it must not wait.
                self.first(next);
            } else if self.carried.iter().all(|own| own.next != next) {
                let own = self.editor.value_type(next).filter(|own| matches!(own, Type::Word | Type::Float))?;
                let first = if own == Type::Word { self.editor.word(0) } else { self.editor.float(0.0) };
                let parameter = self.editor.add(Inst::new(Kind::Parameter(Location::Rounds(1), own), &[]), origin);
                self.carried.push(Carried { parameter, first, next });
            }
        }
        self.ending = Some(ending);
        Some(self.carried.len() - count)
    }

    /// The instructions of the loop, each after those that may run before it in a round.
    pub fn body(&self) -> Vec<Value> {
        self.looped.blocks.iter().flat_map(|&block| &self.editor.blocks[block].body).copied().collect()
    }

    /// If the block ends in a way out of the loop, the test on which the loop goes on instead.
    pub fn staying_test(&self, block: BlockId) -> Option<(Test, [Value; 2])> {
        let Terminator::Branch(test, operands, targets) = self.editor.blocks[block].terminator else { return None };
        match targets.map(|target| self.flow.contains(self.looped, target)) {
            [true, true] => None,
            [stays, _] => Some((if stays { test } else { !test }, operands)),
        }
    }

    /// Whether every round runs every block.
    pub fn is_straight(&self) -> bool {
        self.looped.blocks.iter().all(|&block| {
            self.staying_test(block).is_some() || matches!(self.editor.blocks[block].terminator, Terminator::Jump(..))
        })
    }

    /// Bounds the rounds by each guard and each way out that follows a counter. Gives the tests of the other guards,
    /// and of the other ways out.
    pub fn bound_rounds(&mut self) -> [Vec<(Test, [Value; 2])>; 2] {
        let guard = |value: Value| match self.editor.kind(value) {
            Kind::Guard(test, _) => Some((test, self.editor.insts[value].pair())),
            _ => None,
        };
        let guards: Vec<_> = self.body().into_iter().filter_map(guard).collect();
        // An ending is the only way out, and has bounded them already.
        let blocks = self.looped.blocks.iter().filter(|_| self.ending.is_none());
        let exits: Vec<_> = blocks.filter_map(|&block| self.staying_test(block)).collect();
        self.editor.append_to(self.preheader);
        [guards, exits].map(|mut tests| {
            tests.retain(|&(test, operands)| {
                let follows = self.progress.follows(self.editor, test, operands);
                if follows {
                    self.progress.pass(self.editor, test, operands);
                }
                !follows
            });
            tests
        })
    }

    /// Adds code to another block, and comes back.
    pub fn within<T>(&mut self, block: BlockId, add: impl FnOnce(&mut Self) -> T) -> T {
        let current = self.editor.block();
        self.editor.append_to(block);
        let result = add(self);
        self.editor.append_to(current);
        result
    }

    pub fn first(&mut self, value: Value) -> Value {
        self.within(self.preheader, |this| this.progress.first(this.editor, value))
    }

    /// A value that has a stride, `later` rounds after the one that `round` numbers from 0.
    pub fn in_round(&mut self, value: Value, round: Value, later: i64) -> Value {
        let (first, stride) = (self.first(value), self.progress.stride(value).expect("it has one"));
        if stride == 0 {
            return first;
        }
        let editor = &mut *self.editor;
        let growth = editor.with_int(IntOp::Multiply, round, stride);
        if editor.value_type(value) == Some(Type::Word) {
            let growth = editor.convert(Conversion::Truncate, growth);
            let operands = [editor.apply(Op::WordAdd, &[first, growth]), editor.word((later * stride) as u16)];
            return editor.apply(Op::WordAdd, &operands);
        }
        let sum = editor.integer(IntOp::Add, first, growth);
        editor.with_int(IntOp::Add, sum, later * stride)
    }

    /// A block that runs as often as `like`.
    pub fn add_block(&mut self, like: BlockId) -> BlockId {
        let (pc, weight) = (self.editor.blocks[self.looped.header].pc, self.editor.blocks[like].weight);
        self.editor.add_block(pc, weight)
    }

    /// Adds a block that takes the number of a round and values of these types. Gives those too.
    pub fn add_join(&mut self, like: BlockId, types: &[Type]) -> (BlockId, Value, Vec<Value>) {
        let block = self.add_block(like);
        let mut parameter = |own: Type| self.editor.add_parameter(block, Location::Rounds(1), own);
        (block, parameter(Type::Int), types.iter().map(|&own| parameter(own)).collect())
    }

    pub fn jump(&mut self, from: BlockId, to: BlockId, round: Value, values: &[Value]) {
        self.editor.blocks[from].terminator = Terminator::Jump(to, [&[round], values].concat());
    }

    /// Ends the current block, which has run `chunk` rounds from `round`, with a jump back to `body` or on to `done`.
    pub fn repeat(&mut self, [body, done]: [BlockId; 2], round: Value, chunk: i64, values: &[Value]) {
        let last = self.within(self.setup, |this| this.editor.with_int(IntOp::Add, this.progress.rounds, -chunk));
        let next = self.editor.with_int(IntOp::Add, round, chunk);
        let targets = [self.add_block(body), self.add_block(done)];
        self.editor.end(Terminator::Branch(Test::AT_MOST, [next, last], targets));
        self.jump(targets[0], body, next, values);
        self.jump(targets[1], done, next, values);
    }

    /// Puts the main loop in front of the loop, to run if there are at least `least` rounds for it. It ends in the
    /// current block, after `rounds`, with these values for what is carried.
    pub fn link(&mut self, least: i64, rounds: Value, carried: &[Value]) {
        if let Some(ending) = self.ending.take() {
            self.pass_by(&ending, rounds, carried);
        }
        let (header, end) = (self.looped.header, self.editor.block());
        let (parameters, mut carried) = (self.editor.blocks[header].parameters.clone(), carried.iter().copied());
        let afterwards = |&parameter: &Value| match self.progress.stride(parameter) {
            Some(_) => self.in_round(parameter, rounds, 0),
            None => carried.next().expect("there is one for each"),
        };
        let advanced: Vec<Value> = parameters.iter().map(afterwards).collect();
        let (skip, merge) = (self.add_block(self.preheader), self.add_block(self.setup));
        let merged = |&parameter: &Value| {
            let Kind::Parameter(location, own) = self.editor.kind(parameter) else { unreachable!("it is a parameter") };
            self.editor.add_parameter(merge, location, own)
        };
        let merged = parameters.iter().map(merged).collect();
        let enough =
            Terminator::Branch(Test::AT_MOST, [self.editor.int(least), self.progress.rounds], [self.setup, skip]);
        let blocks = &mut self.editor.blocks;
        let firsts = std::mem::replace(&mut blocks[self.preheader].terminator, enough).operands().to_vec();
        blocks[skip].terminator = Terminator::Jump(merge, firsts);
        blocks[skip].weight /= 2;
        blocks[end].terminator = Terminator::Jump(merge, advanced);
        blocks[merge].terminator = Terminator::Jump(header, merged);
    }

    /// Goes on behind the loop if all its rounds have been run, and else in a new block.
    fn pass_by(&mut self, ending: &Ending, rounds: Value, carried: &[Value]) {
        let (all, targets) = (self.editor.int(ending.rounds), [(); 2].map(|()| self.add_block(self.setup)));
        self.editor.end(Terminator::Branch(Test::EQUAL, [rounds, all], targets));
        self.editor.append_to(targets[0]);
        let at_end = |&result: &Value| match self.carried.iter().position(|own| own.next == result) {
            Some(index) => carried[index],
            None => self.in_round(result, all, -1),
        };
        let values = ending.results.iter().map(at_end).collect();
        ending.join(self.editor, targets[0], values);
        self.editor.append_to(targets[1]);
    }
}
