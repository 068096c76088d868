//! Where a rational is kept that machine code cannot hold in two words.
//!
//! The code then holds the slot's place where a numerator would be, and [`WIDE`] for a denominator.

use crate::native::ir::{REFUSED, WIDE};
use crate::num::integer::{Operand, Parts, Unreduced, WordLimbs};
use crate::num::ratio::{Bounds, Ratio, Workspace};

/// A numerator and a denominator, or what stands in for them.
pub type Words = [i64; 2];

/// It keeps its storage from one value to the next.
#[derive(Default)]
pub struct Slot {
    pub value: Unreduced,
    form: Form,
}

#[derive(Default)]
enum Form {
    /// The value's numerator.
    #[default]
    Integer,
    Unreduced,
    /// A large fraction, in place of the value.
    Rational(Ratio),
}

impl Slot {
    /// The words for the integer that has just been written here, at `place`.
    #[inline(always)]
    pub fn integer_words(&mut self, place: usize, max_bits: u64) -> Words {
        match self.value.numerator.operand() {
            whole if let Some(word) = whole.as_word() => [word, 1],
            whole if whole.most_bits() > max_bits && whole.bits() > max_bits => [0, REFUSED],
            _ => {
                self.form = Form::Integer;
                [place as i64, WIDE]
            }
        }
    }

    /// The words for the fraction that has just been written here. `None` if it is too long, though in lowest terms it may not be.
    pub fn fraction_words(&mut self, place: usize, max_bits: u64) -> Option<Words> {
        let Parts { numerator, denominator } = self.value.parts();
        if let Some(words) = numerator.as_word().zip(denominator.as_word()) {
            return Some(words.into());
        }
        self.form = Form::Unreduced;
        (numerator.most_bits().max(denominator.most_bits()) <= max_bits).then_some([place as i64, WIDE])
    }

    /// Gives the words for `value`, which is kept here, at `place`, if it is wide.
    pub fn keep(&mut self, value: &Ratio, place: usize) -> Words {
        value.as_words().unwrap_or_else(|| {
            self.form = match value.as_integer(&mut Default::default()) {
                Some(integer) => {
                    self.value.numerator.set(integer);
                    Form::Integer
                }
                None => Form::Rational(value.clone()),
            };
            [place as i64, WIDE]
        })
    }
}

/// The integer that the words stand for. `None` for a fraction, and for one that is not in these slots.
#[inline(always)]
pub fn integer<'a>(words: Words, slots: &'a [Slot], room: &'a mut WordLimbs) -> Option<Operand<'a>> {
    match words {
        [place, WIDE] => {
            let slot = slots.get(place as usize)?;
            matches!(slot.form, Form::Integer).then(|| slot.value.numerator.operand())
        }
        [word, 1] => Some(Operand::of_word(word, room)),
        _ => None,
    }
}

/// The rational that the words stand for, in any terms. `None` if it is not in these slots.
pub fn parts<'a>(words: Words, slots: &'a [Slot], [upper, lower]: &'a mut [WordLimbs; 2]) -> Option<Parts<'a>> {
    let [numerator, denominator] = match words {
        [place, WIDE] => match slots.get(place as usize)? {
            Slot { form: Form::Integer, value } => [value.numerator.operand(), Operand::ONE],
            Slot { form: Form::Unreduced, value } => return Some(value.parts()),
            Slot { form: Form::Rational(fraction), .. } => fraction.as_large_fraction()?,
        },
        [numerator, denominator] => [Operand::of_word(numerator, upper), Operand::of_word(denominator, lower)],
    };
    Some(Parts { numerator, denominator })
}

/// The rational that the words stand for, in lowest terms.
pub fn rational(words: Words, slots: &[Slot]) -> Ratio {
    let [place, WIDE] = words else { return Ratio::from_words(words) };
    let Slot { value, form } = &slots[place as usize];
    match form {
        Form::Integer => value.numerator.operand().into(),
        Form::Unreduced => {
            let [numerator, denominator] =
                [&value.numerator, &value.denominator].map(|part| Ratio::from(part.operand()));
            numerator.divide(&denominator, &mut Workspace::new(Bounds::NONE)).expect("nothing limits it")
        }
        Form::Rational(fraction) => fraction.clone(),
    }
}
