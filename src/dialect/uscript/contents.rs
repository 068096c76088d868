//! The kinds of value that a macro may hold. They say which tests a statement can do without.

use std::ops::{BitOr, BitOrAssign};

use crate::num::printed;
use crate::text_macros::marks::{self, Held};
use crate::text_macros::readings::Reading;
use crate::text_macros::words::Shape;

/// A set of possibilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Contents(u32);

impl Contents {
    /// A whole number from 0, which prints exactly.
    pub const NATURAL: Self = Self(1);
    /// Any other finite number that prints exactly.
    pub const EXACT: Self = Self(1 << 1);
    /// A number that is not rounded yet, or not finite.
    pub const COMPUTED: Self = Self(1 << 2);
    /// The symbol of an [ordinary](crate::text_macros::words::is_ordinary) word.
    pub const NAME: Self = Self(1 << 3);
    /// Any other symbol, or a few bytes.
    const OTHER_MARK: Self = Self(1 << 4);
    /// A text that is made while running. It may turn out to be a number that prints exactly.
    const BUFFER: Self = Self(1 << 5);
    /// A text that is not one word.
    pub const PHRASE: Self = Self(1 << 6);
    /// A text with a `$`, or no value.
    pub const RAW: Self = Self(1 << 7);
    /// A text that reads as a number of more than 15 digits.
    pub const LONG: Self = Self(1 << 8);
    /// A bit for each [`Reading`] that a text may lack.
    const UNREADABLE: Self = Self(0xFF << 9);
    /// A symbol that is not one word, which its mark does not show.
    pub const PHRASE_SYMBOL: Self = Self(1 << 17);
    /// A buffer that the script means it to have.
    pub const MEANT: Self = Self(1 << 18);

    pub const NUMBERS: Self = Self(Self::NATURAL.0 | Self::EXACT.0 | Self::COMPUTED.0);
    pub const MARKS: Self = Self(Self::NAME.0 | Self::OTHER_MARK.0);
    pub const BYTES: Self = Self(Self::OTHER_MARK.0 | Self::UNREADABLE.0);
    pub const BUILT_WORD: Self = Self(Self::BUFFER.0 | Self::MEANT.0 | Self::LONG.0 | Self::UNREADABLE.0);
    pub const ANY_TEXT: Self = Self(Self::BUILT_WORD.0 | Self::PHRASE.0 | Self::RAW.0);
    /// What comes of copying a macro that has no value yet, or an element that is missing.
    pub const STRAY: Self = Self(Self::ANY_TEXT.0 & !Self::MEANT.0);

    /// Of a text of the source, which a register holds as `held` if it can.
    pub fn of(text: &str, held: Option<f64>) -> Self {
        let mut contents = match held.map(Held::of) {
            Some(Held::Number(number)) if printed::is_all_digits(number) => return Self::NATURAL,
            Some(Held::Number(number)) => return if number.is_finite() { Self::EXACT } else { Self::COMPUTED },
            Some(Held::Symbol(symbol)) if (marks::TRUE + 1..marks::UNUSUAL).contains(&symbol) => Self::NAME,
            Some(_) => Self::OTHER_MARK | (Self::PHRASE | Self::PHRASE_SYMBOL).only_if(Shape::of(text) < Shape::Word),
            None => return Self::ANY_TEXT,
        };
        for reading in Reading::ALL {
            contents |= match reading.of(text).filter(|number| !number.is_nan()) {
                Some(it) => Self::LONG.only_if(reading.keeps_numbers() && printed::read_back_finite(it) != Some(it)),
                None => Self::lacking(reading),
            };
        }
        contents
    }

    fn lacking(reading: Reading) -> Self {
        Self(1 << (9 + reading as u32))
    }

    pub fn only_if(self, holds: bool) -> Self {
        if holds { self } else { Self::default() }
    }

    pub fn may_be(self, any: Self) -> bool {
        self.0 & any.0 != 0
    }

    /// Whether it is held in one of these ways, however it reads.
    pub fn is_only(self, all: Self) -> bool {
        self.0 & !(all | Self::LONG | Self::UNREADABLE).0 == 0
    }

    pub fn may_lack(self, reading: Reading) -> bool {
        self.may_be(Self::lacking(reading) | Self::NUMBERS.only_if(!reading.keeps_numbers()))
    }

    pub fn may_fall_short_of(self, shape: Shape) -> bool {
        self.may_be(Self::RAW.only_if(shape >= Shape::Inert) | Self::PHRASE.only_if(shape >= Shape::Word))
    }

    /// What it passes on to a text that it is put in.
    pub fn as_piece(self) -> Self {
        Self(self.0 & (Self::PHRASE | Self::RAW).0)
    }
}

impl BitOr for Contents {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Contents {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
