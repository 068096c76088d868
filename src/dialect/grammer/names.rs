//! Grammer's words, for completing them and for telling what a word that is none was meant to be.

use super::keys::Key;
use super::spellings::first_key;
use super::tokens;
use super::unsupported::Unsupported;

#[rustfmt::skip]
pub const WORDS: &[&str] = &[
    "Ans", "ClrDraw", "DS<(", "Else", "End", "Fix ", "For(", "G-T", "Goto ", "IS>(", "If ", "Lbl ", "Pause ",
    "Repeat ", "Return", "Stop", "Text(", "Then", "While ", "abs(", "and ", "arccos(", "arcsin(", "arctan(", "cos(",
    "cosh(", "gcd(", "iPart(", "inString(", "int(", "lcm(", "ln(", "log(", "max(", "mean(", "min(", "nCr ", "not(",
    "or ", "prgm", "rand", "randInt(", "sin(", "sinh(", "sqrt(", "tan(", "tanh(", "theta", "xor ",
];

/// The names under which Grammer shows tokens that mvm runs.
const OWN_NAMES: &[&str] =
    &["DispBuf", "GetDec ", "GetInc ", "Inv ", "Mode ", "WriteB ", "WriteW ", "call ", "gbuf", "inStr ", "nextPntr"];

/// The names under which Grammer shows tokens that mvm refuses. Each stands before any that it starts with.
const REFUSED_NAMES: &[(&[&str], Unsupported)] = &[
    (&["Rect", "Sprite", "TileMap", "Tile", "Contrast", "shiftBuf"], Unsupported::Drawing),
    (&["addPart", "clrPart", "runPart", "partType"], Unsupported::Drawing),
    (&["setBuf", "setFont"], Unsupported::Display),
    (&["FindVar", "MakeVar", "Arch", "UnArch", "del", "ins"], Unsupported::Files),
    (&["Pic", "GDB"], Unsupported::OsVariables),
    (&["Search"], Unsupported::Size),
    (&["AsmHex", "Asm"], Unsupported::MachineCode),
    (&["setUpInt"], Unsupported::Timer),
    (&["Play"], Unsupported::Sound),
    (&["StackOp", "StackS", "StackE"], Unsupported::Stack),
    (&["Local"], Unsupported::Local),
    (&["eval"], Unsupported::TextAsCode),
    (&["jmp"], Unsupported::LineJump),
    (&["misc"], Unsupported::Miscellaneous),
];

pub enum Meant {
    Refused(Unsupported),
    /// A command that mvm runs, as it is spelt.
    Command(&'static str),
}

/// What a run of letters stands for that is no token. A name may have its operand right after it, as in `AsmHexC9`.
pub fn meant(word: &str) -> Option<Meant> {
    let is_named = |name: &&str| {
        word.eq_ignore_ascii_case(name)
            || word.strip_prefix(name).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    if let Some(&(_, reason)) = REFUSED_NAMES.iter().find(|(names, _)| names.iter().any(is_named)) {
        return Some(Meant::Refused(reason));
    }
    let mut spellings = tokens::spellings().chain(WORDS.iter().chain(OWN_NAMES).copied());
    let spelling = spellings.find(|spelling| letters(spelling).eq_ignore_ascii_case(word))?;
    Some(match first_key(spelling) {
        Some((Key::Refused(reason), _)) => Meant::Refused(reason),
        _ => Meant::Command(spelling),
    })
}

/// The letters that a spelling starts with.
fn letters(spelling: &str) -> &str {
    spelling.trim_start().split([' ', '(', '-']).next().unwrap_or_default()
}
