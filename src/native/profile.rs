//! What a program has been seen to do, on which native code bases its guesses.
//!
//! A profile only ever grows less hopeful, and in a few steps. So a region is compiled again only a few times.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Guess, Placement, Range};
use crate::bytecode::Pc;

/// Whole numbers are guessed to stay within the first of these many bits that holds them. Two of the first kind have
/// an exact product, the second divide quickly, the third can take a small factor, and the last are just exact.
const SIZES: [u32; 4] = [26, 32, 47, f64::MANTISSA_DIGITS];
/// A guard may fail this often, for no reason that the profile can see, before its guess is given up.
const STRIKES: u8 = 4;
/// The most places that one computed jump goes to directly.
const MAX_TARGETS: usize = 256;

/// The floats that have been seen somewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Seen {
    #[default]
    Nothing,
    /// Only whole numbers, and never -0. The range is one of [`SIZES`], with or without its negative half.
    Whole(Range),
    Anything,
}

impl Seen {
    pub fn of(float: f64) -> Self {
        let integer = float as i64;
        if (integer as f64).to_bits() == float.to_bits() {
            Self::covering(Range::only(integer))
        } else {
            Self::Anything
        }
    }

    fn covering(range: Range) -> Self {
        match SIZES.iter().find(|&&bits| range.magnitude() < 1 << bits) {
            Some(bits) if range.is_natural() => Self::Whole(Range::up_to((1 << bits) - 1)),
            Some(bits) => Self::Whole(Range::within(1 << bits)),
            None => Self::Anything,
        }
    }

    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, seen) | (seen, Self::Nothing) => seen,
            (Self::Whole(a), Self::Whole(b)) => Self::covering(a.union(b)),
            _ => Self::Anything,
        }
    }
}

/// How much is guessed about an instruction, or about a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Speculation {
    /// The host runs the instruction. No guard leaves the loop.
    None,
    /// The instruction takes any operands but those that it refuses. Only invariant guards leave the loop.
    Some,
    Full,
}

impl Speculation {
    fn after(strikes: u8) -> Self {
        [Self::Full, Self::Some].get(usize::from(strikes / STRIKES)).copied().unwrap_or(Self::None)
    }
}

/// Where an access to the map has found its keys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keys {
    #[default]
    InArray,
    /// Or outside it while the map had nothing there, so that they read 0.
    OrUnset,
    Anywhere,
}

/// One run of an instruction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation {
    pub pc: Pc,
    /// The slots in use on the stack of calls.
    pub depth: usize,
    pub result: Seen,
    pub has_negative_input: bool,
    pub keys: Keys,
    /// It did not go on to the next instruction.
    pub has_jumped: bool,
    /// The entry of the jump table that it took, or the instruction that it returned to.
    pub target: Option<u32>,
}

/// All runs of an instruction.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub count: u32,
    pub jumps: u32,
    pub result: Seen,
    pub has_negative_input: bool,
    pub keys: Keys,
    pub targets: Vec<u32>,
    strikes: u8,
    /// Those of the guards that were moved out of the loop that starts here.
    loop_strikes: u8,
}

impl Site {
    pub fn speculation(&self) -> Speculation {
        Speculation::after(self.strikes)
    }

    pub fn loop_speculation(&self) -> Speculation {
        Speculation::after(self.loop_strikes)
    }

    /// Says whether it was news.
    fn observe(&mut self, observation: &Observation) -> bool {
        let summary = |site: &Self| (site.result, site.has_negative_input, site.keys, site.targets.len());
        let before = summary(self);
        self.count = self.count.saturating_add(1);
        self.jumps = self.jumps.saturating_add(observation.has_jumped.into());
        self.result = self.result.union(observation.result);
        self.has_negative_input |= observation.has_negative_input;
        self.keys = self.keys.max(observation.keys);
        if let Some(target) = observation.target.filter(|_| self.targets.len() < MAX_TARGETS)
            && let Err(index) = self.targets.binary_search(&target)
        {
            self.targets.insert(index, target);
        }
        summary(self) != before
    }
}

#[derive(Debug, Default)]
pub struct Profile {
    sites: FxHashMap<Pc, Site>,
    /// What float registers have held at the start of a region or of a loop.
    registers: FxHashMap<(Pc, u32), Seen>,
    /// The word registers that have been pinned, and then found pointing elsewhere.
    moving_pointers: FxHashSet<u32>,
    unseen: Site,
}

impl Profile {
    pub fn site(&self, pc: Pc) -> &Site {
        self.sites.get(&pc).unwrap_or(&self.unseen)
    }

    pub fn register(&self, pc: Pc, register: u32) -> Seen {
        self.registers.get(&(pc, register)).copied().unwrap_or_default()
    }

    pub fn has_moved(&self, pointer: u32) -> bool {
        self.moving_pointers.contains(&pointer)
    }

    /// Gives the instructions of which it has learnt something.
    pub fn observe(&mut self, trace: &[Observation]) -> Vec<Pc> {
        let is_news = |observation: &&Observation| self.sites.entry(observation.pc).or_default().observe(observation);
        trace.iter().filter(is_news).map(|observation| observation.pc).collect()
    }

    pub fn observe_register(&mut self, pc: Pc, register: u32, seen: Seen) {
        let known = self.registers.entry((pc, register)).or_default();
        *known = known.union(seen);
    }

    /// Notes a failed guard that no observation explains. Says whether its code would now be compiled differently.
    pub fn blame(&mut self, guess: Guess, placement: Placement, floats: &[f64]) -> bool {
        let (strikes, at_least) = match (guess, placement) {
            (Guess::Whole { pc, register, range }, _) => {
                // A guard in front of its loop has failed for a value that is still to come.
                let next_size = Seen::covering(Range::within(range.high + 2));
                let culprit =
                    if placement == Placement::InPlace { Seen::of(floats[register as usize]) } else { next_size };
                // What has outgrown one size is likely to outgrow the next.
                let has_grown = matches!(culprit, Seen::Whole(found) if found.high > range.high);
                let room = if has_grown { Seen::of((1u64 << SIZES[1]) as f64) } else { Seen::Nothing };
                self.observe_register(pc, register, Seen::Whole(range).union(culprit).union(room));
                return true;
            }
            (Guess::Pinned(register), _) => {
                self.moving_pointers.insert(register);
                return true;
            }
            (Guess::Usual(pc), Placement::InPlace) => (&mut self.sites.entry(pc).or_default().strikes, 0),
            (_, Placement::Predicated(header)) => (&mut self.sites.entry(header).or_default().loop_strikes, 0),
            (_, Placement::Hoisted(header)) => (&mut self.sites.entry(header).or_default().loop_strikes, STRIKES),
        };
        let before = Speculation::after(*strikes);
        *strikes = at_least.max(*strikes).saturating_add(1);
        Speculation::after(*strikes) != before
    }
}
