//! A region's machine code, and what is known about it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use crate::bytecode::{Module, Pc};
use crate::native::boundary::{Code, Host, Stay, WideValues};
use crate::native::feedback::{Feedback, Lesson};
use crate::native::region::{Region, Repetition};
use crate::op::{Effect, Op, Slot, Type};

/// The work of interpreting an op. A jump takes a dispatch of its own, which is often mispredicted.
pub fn work(op: Op) -> u64 {
    match op.effect() {
        _ if op.properties().weight > 1 => 30,
        _ if op.slots().contains(&Slot::In(Type::Ratio)) => 10,
        Effect::Branches | Effect::Leaves => 6,
        Effect::Loads | Effect::Stores => 3,
        _ => 2,
    }
}

pub struct Unit {
    pub entry: Pc,
    pub repetition: Repetition,
    pub code: Code,
    /// The instructions that it runs, in order.
    pub members: Vec<Pc>,
    /// The work of interpreting one of its rounds.
    pub round_work: u64,
    /// How many versions there were before it.
    pub earlier: u32,
    /// The first thing that it was not made for.
    outdated: OnceLock<(Pc, Lesson)>,
    /// Whether any such thing has been observed, which could explain any failed guard.
    has_news: AtomicBool,
    /// For each side exit, how often a guard has failed there.
    misses: Vec<AtomicU32>,
}

impl Unit {
    pub fn new(module: &Module, feedback: &Feedback, region: &Region, code: Code, earlier: u32) -> Self {
        let mut members: Vec<Pc> = region.instructions().collect();
        members.sort_unstable();
        members.dedup();
        let count = |pc: Pc| u64::from(feedback.site(pc).count);
        let watched_work: u64 = members.iter().map(|&pc| count(pc) * work(module.code[pc].op)).sum();
        Self {
            entry: region.entry(),
            repetition: region.repetition,
            misses: code.side_exits().iter().map(|_| AtomicU32::new(0)).collect(),
            code,
            members,
            round_work: watched_work / count(region.entry()).max(1),
            earlier,
            outdated: OnceLock::new(),
            has_news: AtomicBool::new(false),
        }
    }

    /// `None` if the run is in no state for it.
    pub fn run(&self, module: &Module, host: &mut dyn Host, wide: &mut WideValues) -> Option<Stay> {
        match self.repetition {
            Repetition::Loop => Some(self.code.run(module, host)),
            Repetition::Iteration(routine) => self.code.iterate(module, host, routine, wide),
        }
    }

    pub fn covers(&self, pc: Pc) -> bool {
        self.members.binary_search(&pc).is_ok()
    }

    pub fn outdated(&self) -> Option<(Pc, Lesson)> {
        self.outdated.get().copied()
    }

    pub fn outdate(&self, pc: Pc, lesson: Lesson) {
        self.outdated.get_or_init(|| (pc, lesson));
    }

    /// Takes note of those of the lessons that concern it. A path that it was ready for is no reason for new code.
    pub fn learn(&self, lessons: &[(Pc, Lesson)]) {
        if let Some(&(pc, lesson)) = lessons.iter().find(|&&(pc, lesson)| lesson != Lesson::Path && self.covers(pc)) {
            self.outdate(pc, lesson);
            self.note_news();
        }
    }

    pub fn note_news(&self) {
        self.has_news.store(true, Ordering::Relaxed);
    }

    pub fn has_news(&self) -> bool {
        self.has_news.load(Ordering::Relaxed)
    }

    pub fn misses(&self, side_exit: usize) -> &AtomicU32 {
        &self.misses[side_exit]
    }
}
