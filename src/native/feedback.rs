//! What a program has been seen to do, on which native code bases its guesses.
//!
//! It only ever grows less hopeful, and in a few steps. So a region is compiled again only a few times.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ir::{Guess, MAX_WIDE_BITS, Placement, Range, Sizes};
use crate::bytecode::{Pc, Registers};
use crate::num::ratio::Ratio;

/// Whole numbers are guessed to stay within the first of these many bits that holds them. Two of the first kind have
/// an exact product, the second divide quickly, the third can take a small factor, and the last are just exact.
const SIZES: [u32; 4] = [26, 32, 47, f64::MANTISSA_DIGITS];
/// A guard may fail this often, for no reason that the feedback can see, before its guess is given up.
const STRIKES: u8 = 4;
/// A wrong guess at a decade costs about as much as this many right ones save.
const GUESSES_PER_MISS: u32 = 6;
/// The most places that one computed jump goes to directly.
const MAX_TARGETS: usize = 256;

/// The floats that have been seen somewhere. Of rationals, it tells only whether they were integers.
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

    fn includes(self, other: Self) -> bool {
        match (self, other) {
            (Self::Anything, _) | (_, Self::Nothing) => true,
            (Self::Whole(a), Self::Whole(b)) => a.includes(b),
            _ => false,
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

/// The values that an iterated function's argument has had. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    /// This numerator and denominator.
    Constant([i64; 2]),
    Natural,
    Integer,
    Fraction,
    Wide,
}

impl Class {
    /// The least that is no constant.
    pub fn of(words: Option<[i64; 2]>) -> Self {
        match words {
            Some([numerator, 1]) if numerator >= 0 => Self::Natural,
            Some([_, 1]) => Self::Integer,
            Some(_) => Self::Fraction,
            None => Self::Wide,
        }
    }

    fn union(self, other: Self) -> Self {
        let varying = |class| if let Self::Constant(words) = class { Self::of(Some(words)) } else { class };
        if self == other { self } else { varying(self).max(varying(other)) }
    }
}

/// Of a rational.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    #[default]
    TwoWords,
    Wide,
    /// Too long for machine code.
    Long,
}

impl Width {
    pub fn of(value: &Ratio) -> Self {
        match value.as_words() {
            Some(_) => Self::TwoWords,
            None if value.bits() <= MAX_WIDE_BITS => Self::Wide,
            None => Self::Long,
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

/// What an instruction has met that its machine code was not made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lesson {
    /// It had not been seen to run.
    Path,
    Fraction,
    /// A whole number of another size or sign.
    Size,
    Sign,
    Key,
    Target,
    Pointer,
    Argument,
    /// Its guard keeps failing, for no reason that can be observed.
    Unusual,
}

/// One run of an instruction.
#[derive(Clone, Copy, Debug, Default)]
pub struct Observation {
    pub pc: Pc,
    /// It grows with each call that is under way.
    pub depth: usize,
    pub result: Seen,
    pub width: Width,
    /// Of a rounding to 15 digits, the [place](crate::num::scales::place_of) of its scale.
    pub decade: u16,
    /// And whether its number was other than a small whole one, which is left as it is.
    pub has_rounded: bool,
    /// Of a division of floats, any operand that is negative. Of rationals, a divisor that is not positive, or a
    /// negative exponent.
    pub has_negative_input: bool,
    pub keys: Keys,
    /// It did not go on to the next instruction. Of a function's return, that another round follows.
    pub has_jumped: bool,
    /// The entry of the jump table that it took, or the instruction that it returned to.
    pub target: Option<u32>,
    /// Machine code was entered here instead, and did this much work.
    pub native_work: Option<u32>,
}

/// All runs of an instruction.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub count: u32,
    pub jumps: u32,
    pub result: Seen,
    /// A result has been a rational that does not fit two words.
    pub is_wide: bool,
    pub has_negative_input: bool,
    pub keys: Keys,
    pub targets: Vec<u32>,
    /// The latest, and how often it has differed from the one before.
    decade: u16,
    decade_changes: u32,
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

    pub fn sizes(&self) -> Sizes {
        if self.decade_changes > 1 + self.count / GUESSES_PER_MISS { Sizes::Scattered } else { Sizes::Steady }
    }

    /// Gives what was news: of several things, the last that is looked at here.
    fn observe(&mut self, seen: &Observation) -> Option<Lesson> {
        let mut lesson = None;
        if let Some(target) = seen.target.filter(|_| self.targets.len() < MAX_TARGETS)
            && let Err(index) = self.targets.binary_search(&target)
        {
            self.targets.insert(index, target);
            lesson = Some(Lesson::Target);
        }
        if seen.keys > self.keys {
            self.keys = seen.keys;
            lesson = Some(Lesson::Key);
        }
        if seen.has_negative_input && !self.has_negative_input {
            self.has_negative_input = true;
            lesson = Some(Lesson::Sign);
        }
        if seen.width != Width::TwoWords && !self.is_wide {
            self.is_wide = true;
            lesson = Some(Lesson::Size);
        }
        if !self.result.includes(seen.result) {
            self.result = self.result.union(seen.result);
            lesson = Some(if self.result == Seen::Anything { Lesson::Fraction } else { Lesson::Size });
        }
        if self.count == 0 {
            lesson = Some(Lesson::Path);
        }
        self.count = self.count.saturating_add(1);
        self.jumps = self.jumps.saturating_add(seen.has_jumped.into());
        self.decade_changes = self.decade_changes.saturating_add((self.decade != seen.decade).into());
        self.decade = seen.decade;
        lesson
    }
}

#[derive(Debug, Default)]
pub struct Feedback {
    sites: FxHashMap<Pc, Site>,
    /// What float registers have held at the start of a region or of a loop.
    registers: FxHashMap<(Pc, u32), Seen>,
    /// The word registers that have been pinned, and then found pointing elsewhere.
    moving_pointers: FxHashSet<u32>,
    /// By their rational registers.
    arguments: FxHashMap<u32, Class>,
    unseen: Site,
}

impl Feedback {
    pub fn site(&self, pc: Pc) -> &Site {
        self.sites.get(&pc).unwrap_or(&self.unseen)
    }

    pub fn register(&self, pc: Pc, register: u32) -> Seen {
        self.registers.get(&(pc, register)).copied().unwrap_or_default()
    }

    pub fn has_moved(&self, pointer: u32) -> bool {
        self.moving_pointers.contains(&pointer)
    }

    pub fn argument(&self, register: u32) -> Class {
        self.arguments.get(&register).copied().unwrap_or(Class::Fraction)
    }

    /// Gives the instructions of which it has learnt something, and what.
    pub fn observe(&mut self, trace: &[Observation]) -> Vec<(Pc, Lesson)> {
        let interpreted = trace.iter().filter(|observation| observation.native_work.is_none());
        interpreted.filter_map(|seen| Some((seen.pc, self.sites.entry(seen.pc).or_default().observe(seen)?))).collect()
    }

    /// Counts rounds that ran as machine code, as if they had gone like those that were watched.
    pub fn extrapolate(&mut self, header: Pc, members: &[Pc], rounds: u64) {
        let watched = u64::from(self.site(header).count.max(1));
        for pc in members {
            let Some(site) = self.sites.get_mut(pc) else { continue };
            for count in [&mut site.count, &mut site.jumps, &mut site.decade_changes] {
                *count = (u64::from(*count) * (watched + rounds) / watched).try_into().unwrap_or(u32::MAX);
            }
        }
    }

    pub fn observe_argument(&mut self, register: u32, class: Class) {
        self.arguments.entry(register).and_modify(|known| *known = known.union(class)).or_insert(class);
    }

    pub fn observe_register(&mut self, pc: Pc, register: u32, seen: Seen) {
        let known = self.registers.entry((pc, register)).or_default();
        *known = known.union(seen);
    }

    /// Gives up a guess about a register, which its failed guard has shown to be wrong. `None` for any other guess.
    pub fn correct(&mut self, guess: Guess, placement: Placement, registers: &Registers) -> Option<Lesson> {
        match guess {
            Guess::Whole { pc, register, range } => {
                let culprit = match placement {
                    Placement::InPlace => Seen::of(registers.floats.0[register as usize]),
                    // A guard in front of its loop has failed for a value that is still to come.
                    _ => Seen::covering(Range::within(range.high + 2)),
                };
                // What has outgrown one size is likely to outgrow the next.
                let has_grown = matches!(culprit, Seen::Whole(found) if found.high > range.high);
                let room = if has_grown { Seen::of((1u64 << SIZES[1]) as f64) } else { Seen::Nothing };
                self.observe_register(pc, register, Seen::Whole(range).union(culprit).union(room));
                Some(if culprit == Seen::Anything { Lesson::Fraction } else { Lesson::Size })
            }
            Guess::Pinned(register) => {
                self.moving_pointers.insert(register);
                Some(Lesson::Pointer)
            }
            Guess::Argument(register) => {
                let words = registers.ratios.0[register as usize].as_words();
                self.observe_argument(register, Class::of(words));
                Some(Lesson::Argument)
            }
            Guess::Usual(_) => None,
        }
    }

    /// Notes a failed guard that no observation explains. Says whether its code would now be compiled differently.
    pub fn strike(&mut self, culprit: Pc, placement: Placement) -> bool {
        let (strikes, at_least) = match placement {
            Placement::InPlace => (&mut self.sites.entry(culprit).or_default().strikes, 0),
            Placement::Predicated(header) => (&mut self.sites.entry(header).or_default().loop_strikes, 0),
            Placement::Hoisted(header) => (&mut self.sites.entry(header).or_default().loop_strikes, STRIKES),
        };
        let before = Speculation::after(*strikes);
        *strikes = at_least.max(*strikes).saturating_add(1);
        Speculation::after(*strikes) != before
    }
}
