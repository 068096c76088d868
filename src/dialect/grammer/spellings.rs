//! From text to keys, in the calculator's own spellings and in those of a keyboard.
//!
//! The longest spelling wins. They are looked up in a table, since a lexer that is generated for so many words is one
//! huge function, which takes half a minute to build.

use std::sync::LazyLock;

use super::keys::Key::{FunctionOfTwo, Infix, Postfix, Prefix, Refused};
use super::keys::{Key, Meanings, NEGATE, READ_BYTE};
use super::syntax::Binary::{Compare, Exchange, Overflowing, Plain, RandomBetween};
use super::syntax::Comparison::{self, AtLeast, AtMost, Equal, Greater, Less, NotEqual};
use super::syntax::{Binary, Command, Keyword, Letter, Unary};
use super::unsupported::Unsupported;
use crate::op::Op;
use crate::source::{Source, Span};

/// Signs that have these other spellings, in every key that holds one.
const SIGNS: [(&str, &[&str]); 3] = [("▶", &["►", ">"]), ("θ", &["Ɵ", "theta"]), ("⁻¹", &["~¹", "ˉ¹", "^-1", "^^-1"])];

/// All but the digits and the ASCII letters.
#[rustfmt::skip]
const SPELLINGS: &[(&[&str], Key)] = &[
    (&["θ"], Key::Letter(Letter::THETA)),
    (&["+"], Infix(both(Overflowing(Op::WordAdd, Op::WordCarry), Binary::Float(Op::FloatAdd)))),
    (&["*"], Infix(both(Overflowing(Op::WordMultiply, Op::WordMultiplyHigh), Binary::Float(Op::FloatMultiply)))),
    (&["^"], Infix(before_point(Binary::Float(Op::SinglePower)))),
    (&[" and "], Infix(alone(Plain(Op::WordAnd)))),
    (&[" or "], Infix(alone(Plain(Op::WordOr)))),
    (&[" xor "], Infix(alone(Plain(Op::WordXor)))),
    (&[" nCr "], Infix(alone(Plain(Op::WordChoose)))),
    (&["="], Infix(comparison(Equal))),
    (&["≠", "!="], Infix(comparison(NotEqual))),
    (&["<"], Infix(comparison(Less))),
    (&["≤", "<="], Infix(comparison(AtMost))),
    (&[">"], Infix(comparison(Greater))),
    (&["≥", ">="], Infix(comparison(AtLeast))),
    (&["⁻", "~", "(-)", "|-"], Prefix(NEGATE)),
    (&["("], Prefix(READ_BYTE)),
    (&["{"], Prefix(alone(Unary::Plain(Op::LoadWord)))),
    (&["not(", "Inv ", "Inv("], Prefix(alone(Unary::Complement))),
    (&["abs("], Prefix(both(Unary::Plain(Op::WordAbs), Unary::Float(Op::FloatAbs)))),
    (&["sin("], Prefix(both(Unary::Plain(Op::WordSine), Unary::Float(Op::SingleSin)))),
    (&["cos("], Prefix(both(Unary::Cosine, Unary::Float(Op::SingleCos)))),
    (&["e^(", "e^^(", "𝑒^("], Prefix(both(Unary::Plain(Op::WordPowerOfTwo), Unary::Float(Op::SingleExp)))),
    (&["2^("], Prefix(alone(Unary::Plain(Op::WordPowerOfTwo)))),
    (&["10^(", "10^^(", "₁₀^("], Prefix(before_point(Unary::PowerOfTen))),
    (&["tan("], Prefix(float_only(Op::SingleTan))),
    (&["sinh("], Prefix(float_only(Op::SingleSinh))),
    (&["cosh("], Prefix(float_only(Op::SingleCosh))),
    (&["tanh("], Prefix(float_only(Op::SingleTanh))),
    (&["sin⁻¹(", "arcsin("], Prefix(float_only(Op::SingleAsin))),
    (&["cos⁻¹(", "arccos("], Prefix(float_only(Op::SingleAcos))),
    (&["sinh⁻¹(", "arcsinh("], Prefix(float_only(Op::SingleAsinh))),
    (&["cosh⁻¹(", "arccosh("], Prefix(float_only(Op::SingleAcosh))),
    (&["tanh⁻¹(", "arctanh("], Prefix(float_only(Op::SingleAtanh))),
    (&["²", "^^2"], Postfix(Unary::Square)),
    (&["▶Frac", "▶lFactor"], Postfix(Unary::Factor)),
    (&["▶Dec", "▶Float"], Postfix(Unary::Parse)),
    (&["min ", "min("], FunctionOfTwo(Plain(Op::WordMin))),
    (&["max ", "max("], FunctionOfTwo(Plain(Op::WordMax))),
    (&["gcd("], FunctionOfTwo(Plain(Op::WordGcd))),
    (&["lcm("], FunctionOfTwo(Plain(Op::WordLcm))),
    (&["randInt ", "randInt("], FunctionOfTwo(RandomBetween)),
    (&["iPart(", "WriteW ", "WriteW("], FunctionOfTwo(Exchange(Op::LoadWord, Op::StoreWord))),
    (&["Then"], Key::Command(Command::Then)),
    (&["Else"], Key::Command(Command::Else)),
    (&["End"], Key::Command(Command::End)),
    (&["Stop"], Key::Command(Command::Stop)),
    (&["ClrHome", "DispGraph", "DispBuf", "Full"], Key::Command(Command::Ignored)),
    (&["If "], Key::Keyword(Keyword::If)),
    (&["While "], Key::Keyword(Keyword::While)),
    (&["Repeat "], Key::Keyword(Keyword::Repeat)),
    (&["-", "−"], Key::Minus),
    (&["/"], Key::Slash),
    (&["√(", "sqrt("], Key::Root),
    (&["int(", "WriteB ", "WriteB("], Key::Int),
    (&["ln("], Key::Ln),
    (&["log("], Key::Log),
    (&["mean("], Key::Mean),
    (&["tan⁻¹(", "arctan("], Key::Arctangent),
    (&["inString(", "inStr ", "inStr("], Key::InString),
    (&["IS>(", "GetInc ", "GetInc("], Key::ReadAndAdd(1)),
    (&["DS<(", "GetDec ", "GetDec("], Key::ReadAndAdd(u16::MAX)),
    (&["𝑒", "[e]"], Key::Euler),
    (&["["], Key::Bracket),
    (&["ClrDraw"], Key::ClrDraw),
    (&["Pause", "Pause "], Key::Pause),
    (&["Fix ", "Mode "], Key::Fix),
    (&["!"], Key::Bang),
    (&["→", "->"], Key::Store),
    (&["π", "pi"], Key::Pi),
    (&["ᴇ", "|E"], Key::BinaryMark),
    (&["G-T", "gbuf"], Key::Buffer),
    (&["Ans"], Key::Ans),
    (&["rand"], Key::Random),
    (&["Lbl "], Key::Lbl),
    (&["Return", "nextPntr"], Key::Return),
    (&["Goto "], Key::Goto),
    (&["prgm", "call "], Key::Call),
    (&["For ", "For("], Key::For),
    (&["Text ", "Text("], Key::Text),
    (&["'"], Key::Prime),
    (&["."], Key::Point),
    (&["°", "^^o"], Key::Degree),
    (&["ʳ", "^^r"], Key::Radian),
    (&["\""], Key::Quote),
    (&[")"], Key::Close),
    (&[","], Key::Comma),
    (&[":"], Key::Colon),
    (&[" ", "\t"], Key::Space),
    (&["Pt-On(", "Pt-Off(", "Pt-Change(", "Pt-Test("], Refused(Unsupported::Drawing)),
    (&["Pxl-On(", "Pxl-Off(", "Pxl-Change(", "Pxl-Test("], Refused(Unsupported::Drawing)),
    (&["pxl-On(", "pxl-Off(", "pxl-Change(", "pxl-Test("], Refused(Unsupported::Drawing)),
    (&["Line(", "Shade(", "Circle(", "Tangent(", "Fill("], Refused(Unsupported::Drawing)),
    (&["Vertical", "Vertical ", "Horizontal", "Horizontal ", "StorePic", "StorePic "], Refused(Unsupported::Drawing)),
    (&["RecallPic", "RecallPic ", "R▶Pr(", "R▶Pθ(", "P▶Rx(", "P▶Ry("], Refused(Unsupported::Drawing)),
    (&["Disp", "Disp ", "Output("], Refused(Unsupported::Display)),
    (&["getKey", "Input", "Input ", "Menu("], Refused(Unsupported::Keys)),
    (&["augment(", "sub(", "Send(", "Get(", "DelVar"], Refused(Unsupported::Files)),
    (&["DelVar ", "Archive", "Archive ", "UnArchive", "UnArchive "], Refused(Unsupported::Files)),
    (&["length("], Refused(Unsupported::Size)),
    (&["𝑖", "[i]", "_", "Str0", "Str1", "Str2"], Refused(Unsupported::OsVariables)),
    (&["Str3", "Str4", "Str5", "Str6", "Str7", "Str8", "Str9"], Refused(Unsupported::OsVariables)),
    (&["Asm(", "AsmPrgm"], Refused(Unsupported::MachineCode)),
    (&["▶DMS", "$"], Refused(Unsupported::Modules)),
    (&["Func"], Refused(Unsupported::Timer)),
    (&["conj("], Refused(Unsupported::Sound)),
    (&["Param", "StackOp ", "Pmt_End", "Pmt_Bgn"], Refused(Unsupported::Stack)),
    (&["▶Nom(", "Local ", "Local("], Refused(Unsupported::Local)),
    (&["expr(", "ʟ"], Refused(Unsupported::TextAsCode)),
    (&["solve(", "misc ", "misc("], Refused(Unsupported::Miscellaneous)),
    (&["Float"], Refused(Unsupported::FloatMode)),
];

const fn both<T>(alone: T, before_point: T) -> Meanings<T> {
    (Some(alone), Some(before_point))
}

const fn alone<T>(meaning: T) -> Meanings<T> {
    (Some(meaning), None)
}

const fn before_point<T>(meaning: T) -> Meanings<T> {
    (None, Some(meaning))
}

const fn float_only(op: Op) -> Meanings<Unary> {
    before_point(Unary::Float(op))
}

const fn comparison(comparison: Comparison) -> Meanings<Binary> {
    both(Compare(comparison), Binary::CompareFloats(comparison))
}

/// For each first byte, the spellings that start with it, the longest first.
static BY_FIRST_BYTE: LazyLock<Vec<Vec<(String, Key)>>> = LazyLock::new(|| {
    let mut table: Vec<Vec<(String, Key)>> = vec![Vec::new(); 256];
    let mut add = |spelling: String, key: Key| {
        let row = &mut table[usize::from(spelling.as_bytes()[0])];
        row.insert(row.partition_point(|(other, _)| other.len() > spelling.len()), (spelling, key));
    };
    for &(spellings, key) in SPELLINGS {
        for &spelling in spellings {
            let mut forms = vec![spelling.to_owned()];
            for (sign, others) in SIGNS.into_iter().filter(|(sign, _)| !spelling.is_ascii() && spelling.contains(sign))
            {
                for index in 0..forms.len() {
                    others.iter().for_each(|other| forms.push(forms[index].replace(sign, other)));
                }
            }
            forms.into_iter().for_each(|form| add(form, key));
        }
    }
    table
});

/// The key that `text` starts with, and its length in bytes. `None` if the text is empty.
pub fn first_key(text: &str) -> Option<(Key, usize)> {
    let byte = *text.as_bytes().first()?;
    let mut spellings = BY_FIRST_BYTE[usize::from(byte)].iter();
    Some(match byte {
        _ if let Some((spelling, key)) = spellings.find(|(spelling, _)| text.starts_with(spelling)) => {
            (*key, spelling.len())
        }
        b'0'..=b'9' => (Key::Digit(byte - b'0'), 1),
        b'A'..=b'Z' => (Key::Letter(Letter(byte - b'A')), 1),
        b'a'..=b'z' => (Key::Letter(Letter(byte - b'a').primed()?), 1),
        _ => (Key::Stray, text.chars().next()?.len_utf8()),
    })
}

/// The keys of a line of text, without its indentation and one leading colon.
pub fn from_text(source: &Source, line: Span) -> Vec<(Key, Span)> {
    let indented = source.slice(line).trim_start_matches([' ', '\t']);
    let code = indented.strip_prefix(':').unwrap_or(indented).trim_start_matches([' ', '\t']);
    // The space in front of ` and ` and its like belongs to the word.
    let spaced =
        source.slice(line).get(line.range().len() - code.len() - usize::from(code.len() < line.range().len())..);
    let code = spaced.filter(|text| starts_with_word_operator(text)).unwrap_or(code);
    let mut offset = line.end.offset() - code.len();
    let rest = |offset: usize| &source.text()[offset..line.end.offset()];
    let mut keys = Vec::new();
    while let Some((key, length)) = first_key(rest(offset)) {
        keys.push((key, Span::new(offset, offset + length)));
        offset += length;
        // In `Fix or 32`, one space serves both words.
        if key == Key::Fix && starts_with_word_operator(rest(offset - 1)) {
            offset -= 1;
        }
    }
    keys
}

pub fn has_strings_or_pointers(mut text: &str) -> bool {
    while let Some((key, length)) = first_key(text) {
        if matches!(key, Key::Quote | Key::Return | Key::Goto | Key::Call) {
            return true;
        }
        text = &text[length..];
    }
    false
}

fn starts_with_word_operator(text: &str) -> bool {
    text.starts_with(' ') && matches!(first_key(text), Some((Infix(_), _)))
}
