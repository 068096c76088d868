//! From a file's lines to the text of its statements: comments, continued lines and constants.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::macros;
use super::statement::{self, Assignment, Statement};
use crate::source::{Limit, MAX_SOURCE_BYTES, MAX_TEXT_BYTES, Place, Problem, Source, Span, quote};
use crate::text_macros::words::EVAL;

/// The statements that use constants may have this many [`parts`] in all, and one more for each byte of the source.
const SPARE_PARTS: usize = 1_000_000;

/// The text of one statement.
pub struct Line<'a> {
    /// Borrowed when it stands in the source as it is.
    pub text: Cow<'a, str>,
    /// Its first line in the source.
    pub span: Span,
}

impl Line<'_> {
    /// Where `part`, a slice of the text, is in the source. If the text has been rewritten, that is its whole first line.
    pub fn span_of(&self, part: &str) -> Span {
        let offset = part.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        match self.text {
            Cow::Borrowed(text) if offset <= text.len() => {
                Span::new(self.span.start.offset() + offset, self.span.start.offset() + offset + part.len())
            }
            _ => self.span,
        }
    }

    pub fn problem(&self, part: &str, message: impl Into<String>) -> Problem {
        Problem::new(self.span_of(part), message)
    }
}

#[derive(Default)]
pub struct Lines<'a> {
    /// Every statement but the declarations of constants, and each error in its turn.
    pub statements: Vec<Result<Line<'a>, Box<Problem>>>,
    /// Each constant's text, and where it is declared.
    pub constants: FxHashMap<String, (String, Place)>,
    /// Whether the text ends inside a block comment or after a `\`.
    pub is_cut_short: bool,
    /// The bytes that substitution has added.
    growth: usize,
    spare_parts: usize,
}

impl<'a> Lines<'a> {
    /// A constant that is among `presets` has the text given there.
    pub fn new(source: &'a Source, presets: &BTreeMap<String, String>) -> Self {
        let mut lines = Self { spare_parts: SPARE_PARTS + source.text().len(), ..Self::default() };
        let mut physical = source.lines();
        let mut is_in_comment = false;
        while let Some(span) = physical.next() {
            let whole = source.slice(span);
            let (trimmed, start) = (whole.trim_ascii(), span.end.offset() - whole.trim_ascii_start().len());
            let code = without_comment(trimmed);
            let span = Span::new(start, start + code.len());
            let result = match (trimmed, is_in_comment) {
                ("---", false) | ("!--", true) => {
                    is_in_comment = !is_in_comment;
                    continue;
                }
                ("---", true) => Err(Problem::new(span, "`---` is inside a block comment, and those do not nest")
                    .help("`!--` closes a block comment")),
                ("!--", false) => Err(Problem::new(span, "`!--` closes no block comment").help("`---` opens one")),
                (_, true) => continue,
                _ => {
                    let text = lines.join(code, physical.by_ref().map(|next| source.slice(next)));
                    lines.add(Line { text, span }, presets)
                }
            };
            if let Err(problem) = result {
                lines.statements.push(Err(Box::new(problem)));
            }
        }
        lines.is_cut_short |= is_in_comment;
        lines
    }

    fn join(&mut self, first: &'a str, mut following: impl Iterator<Item = &'a str>) -> Cow<'a, str> {
        let mut text = Cow::Borrowed(first);
        while let Some(kept) = text.strip_suffix('\\').map(|rest| rest.trim_end_matches([' ', '\t']).len()) {
            let next = following.next();
            self.is_cut_short = next.is_none();
            text.to_mut().replace_range(kept.., without_comment(next.unwrap_or_default()));
        }
        text
    }

    fn add(&mut self, mut line: Line<'a>, presets: &BTreeMap<String, String>) -> Result<(), Problem> {
        if let Some(substituted) = self.substitute(&line)? {
            line.text = Cow::Owned(substituted);
        }
        match statement::constant(&line.text) {
            Some((name, _)) if self.constants.contains_key(name) => {
                return Err(line.problem(name, format!("the constant {} is declared twice", quote(name))));
            }
            Some((name, text)) => {
                let text = macros::preset(presets, name).unwrap_or(text);
                self.constants.insert(name.to_owned(), (text.to_owned(), line.span.start));
            }
            None if line.text.is_empty() => {}
            None => self.statements.push(Ok(line)),
        }
        Ok(())
    }

    /// The line with its constants replaced, if it has any.
    fn substitute(&mut self, line: &Line<'_>) -> Result<Option<String>, Problem> {
        let value = |found: &macros::Mention<'_>| self.constants.get(found.name()).map(|(text, _)| text.as_str());
        if self.constants.is_empty() || !macros::mentions(&line.text).any(|found| value(&found).is_some()) {
            return Ok(None);
        }
        let beyond = |limit, message| Problem::limit(limit, line.span, message);
        let added: usize = macros::mentions(&line.text).filter_map(|found| value(&found)).map(str::len).sum();
        if added > MAX_TEXT_BYTES {
            return Err(beyond(Limit::TextSize, "the constants here make a text that is beyond the limit of 16 MiB"));
        } else if self.growth + added > MAX_SOURCE_BYTES {
            return Err(beyond(Limit::FileSize, "the constants make the script larger than the limit of 64 MiB"));
        }
        let (mut text, mut rest) = (String::with_capacity(line.text.len() + added), "");
        for found in macros::mentions(&line.text) {
            text.extend([found.before, value(&found).unwrap_or(found.word)]);
            rest = found.after;
        }
        text.push_str(rest);
        self.growth += added;
        let message = "the constants add more than the limit of a million operators, words and macros to the script";
        self.spare_parts =
            self.spare_parts.checked_sub(parts(&text)).ok_or_else(|| beyond(Limit::FileSize, message))?;
        Ok(Some(text))
    }
}

/// About how many pieces the compiler makes of a statement. Each costs it a hundred times what a byte of plain text does.
fn parts(text: &str) -> usize {
    match statement::recognise(text) {
        _ if statement::constant(text).is_some() => 0,
        Some(Statement::Print(plain)) => plain.matches('$').count(),
        Some(Statement::Assign { value: Assignment::Plain(plain), .. }) if !plain.starts_with(EVAL) => {
            plain.matches('$').count()
        }
        _ => text.bytes().filter(|byte| byte.is_ascii_punctuation() || byte.is_ascii_whitespace()).count(),
    }
}

fn without_comment(line: &str) -> &str {
    line.split('#').next().unwrap_or(line).trim_ascii()
}
