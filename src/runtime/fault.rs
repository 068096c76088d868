//! Why a run stopped early.

use std::io;
use std::time::Duration;

use crate::num::float_text::Significant;
use crate::num::range::BadRange;
use crate::num::refusal::Refusal;
use crate::source::{Error, ErrorKind, Limit, MAX_NESTING, NO_DIGIT_SEPARATORS, hexadecimal_hint, quote};

/// Boxed, so that success costs the interpreter one register.
pub type Outcome<T = ()> = Result<T, Box<Fault>>;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error(transparent)]
    Refused(Refusal),
    #[error("there is no line {} to jump to", Significant::<15>(.0.trunc()))]
    NoSuchLine(f64),
    #[error("{0} is not a pointer to a line")]
    NoSuchPointer(u16),
    #[error("the input has ended, but `?` needs a number")]
    EndOfInput,
    #[error("the input {} is not a number", quote(.0))]
    NotANumber(String),
    #[error("a base must be 2 to 36, but is {0}")]
    Base(u16),
    #[error("`Fix` has the flag 8, for numbers in hexadecimal, which mvm does not run")]
    HexadecimalMode,
    #[error(transparent)]
    Range(BadRange),
    #[error("{} is past the end of an array of {}, whose elements count from 0", quote(.0), .1)]
    NoSuchElement(String, usize),
    #[error("the Calculator variable {} has no value", quote(.0))]
    Unset(String),
    #[error("the macros here never finish expanding")]
    EndlessExpansion,
    #[error("a REPEAT count must be 1 to 2147483647, but is {}", quote(.0))]
    RepeatCount(String),
    #[error("FORMAT has no items once they are expanded")]
    NoItems,
    #[error("FORMAT has no item {0}; items count from 0")]
    MissingItem(usize),
    #[error("the FORMAT pattern {} has a `%` that no digit follows", quote(.0))]
    LonePercent(String),
    /// An error in text that was compiled while running.
    #[error("{}", .0.message())]
    InText(Error),
    #[error("cannot read the input: {0}")]
    Read(io::Error),
    #[error("cannot write the output: {0}")]
    Write(io::Error),
    #[error("cannot get a random seed: {0}")]
    Seed(getrandom::Error),
    #[error("interrupted")]
    Interrupted,
    #[error("reached the limit of {0} steps (--max-steps)")]
    Steps(u64),
    #[error("reached the time limit of {} seconds (--timeout)", .0.as_secs_f64())]
    Time(Duration),
    #[error("the program's data would pass the memory limit of {0} bytes (--max-memory)")]
    Memory(u64),
    #[error("a number would pass the limit of {0} bits (--max-bits)")]
    Bits(u64),
    #[error("calls are nested deeper than the limit of {MAX_NESTING}")]
    CallDepth,
    #[error("a text would pass the limit of 16 MiB")]
    TextSize,
}

impl Fault {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::InText(error) if error.kind() != ErrorKind::Compile => error.kind(),
            Self::Write(error) if error.kind() == io::ErrorKind::BrokenPipe => ErrorKind::OutputClosed,
            Self::Read(_) | Self::Write(_) | Self::Seed(_) => ErrorKind::Io,
            Self::Interrupted => ErrorKind::Interrupted,
            Self::Steps(_) => ErrorKind::Limit(Limit::Steps),
            Self::Time(_) => ErrorKind::Limit(Limit::Time),
            Self::Memory(_) => ErrorKind::Limit(Limit::Memory),
            Self::Bits(_) => ErrorKind::Limit(Limit::Bits),
            Self::CallDepth => ErrorKind::Limit(Limit::Nesting),
            Self::TextSize => ErrorKind::Limit(Limit::TextSize),
            _ => ErrorKind::Runtime,
        }
    }

    fn help(&self) -> Option<&str> {
        match self {
            Self::InText(error) => error.help(),
            Self::NoSuchLine(_) => Some("lines count from 1, and a jump to 0 ends the program"),
            Self::NoSuchPointer(_) => Some("`Lbl \"NAME` and `Return` give such pointers"),
            Self::NotANumber(word) if word.contains(',') => {
                Some("the decimal mark is a point, and white space separates numbers")
            }
            Self::HexadecimalMode => Some("write a hexadecimal number after `π`, and print one with `Text('y,x,n,16`"),
            Self::Unset(name) if name.starts_with('_') && name[1..].starts_with(|next: char| next.is_ascii_digit()) => {
                Some(NO_DIGIT_SEPARATORS)
            }
            Self::Unset(name) if let Some(hint) = hexadecimal_hint(name) => Some(hint),
            Self::Unset(_) => Some("set it first, as in `r ?= MATH x = 1`; a macro is written with a `$`"),
            Self::EndlessExpansion => Some("a macro's value names that macro again"),
            _ => None,
        }
    }
}

/// Without a position, which only the caller knows.
impl From<&Fault> for Error {
    fn from(fault: &Fault) -> Self {
        let error = Self::new(fault.kind(), fault.to_string());
        match fault.help() {
            Some(help) => error.with_help(help),
            None => error,
        }
    }
}

impl From<Refusal> for Box<Fault> {
    #[cold]
    fn from(refusal: Refusal) -> Self {
        Self::new(Fault::Refused(refusal))
    }
}
