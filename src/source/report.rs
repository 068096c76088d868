//! What a front end finds wrong, gathered while it works.

use super::hints::{is_fence, typing_hint};
use super::{Error, ErrorKind, Limit, Place, Source, Span, Warning};

/// Warnings beyond this many are only counted.
pub const MAX_WARNINGS: usize = 20;

/// An error or a warning that still points into the text by offset.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub kind: ErrorKind,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Problem {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Compile, span, message: message.into(), help: None }
    }

    pub fn limit(limit: Limit, span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Limit(limit), ..Self::new(span, message) }
    }

    /// What is wrong is the host's request, and no place in the text.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Usage, ..Self::new(Span::default(), message) }
    }

    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Puts the advice for a slip of typing at its place in `text`, if there is one, in place of any other.
    #[must_use]
    pub fn with_typing_hint(self, text: &str) -> Self {
        typing_hint(text, self.span.start.offset()).into_iter().fold(self, Self::help)
    }

    /// An error on a Markdown fence is about the fence, whatever the language made of it.
    fn or_fence(self, source: &Source) -> Self {
        let line = source.line_around(self.span.start);
        if self.kind != ErrorKind::Compile || !is_fence(source.slice(line)) {
            return self;
        }
        Self::new(line, "this is a Markdown fence, and no part of the program")
            .help("keep only the lines between the fences")
    }

    fn locate(self, source: &Source) -> Error {
        let length = source.text().get(self.span.range()).map_or(1, |text| text.chars().count());
        let error = Error::new(self.kind, self.message).in_file(source.name());
        let error = match self.kind {
            ErrorKind::Usage => error,
            _ => error.at(source.locate(self.span.start), length, Some(source)),
        };
        match self.help {
            Some(help) => error.with_help(help),
            None => error,
        }
    }
}

/// The errors and warnings of one compilation.
#[derive(Debug)]
pub struct Report {
    errors: Vec<Problem>,
    max_errors: usize,
    warnings: Vec<Problem>,
    hidden_warnings: usize,
    /// Text before this place was warned about when it was first entered at the prompt.
    warn_from: Place,
    unfinished: bool,
    /// Where each line starts that the language numbers for its jumps, if it does. `None` if nobody asks.
    pub numbered_lines: Option<Vec<Place>>,
}

impl Report {
    pub fn new(max_errors: usize, warn_from: Place) -> Self {
        Self {
            errors: Vec::new(),
            max_errors,
            warnings: Vec::new(),
            hidden_warnings: 0,
            warn_from,
            unfinished: false,
            numbered_lines: None,
        }
    }

    pub fn with_numbered_lines(self) -> Self {
        Self { numbered_lines: Some(Vec::new()), ..self }
    }

    pub fn error(&mut self, problem: Problem) {
        if !self.is_full() {
            self.errors.push(problem);
        }
    }

    /// Records the error of a failed step, and gives the value of a successful one.
    pub fn check<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.error(problem)).ok()
    }

    pub fn warn(&mut self, problem: Problem) {
        if problem.span.start < self.warn_from {
            return;
        }
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(problem);
        } else {
            self.hidden_warnings += 1;
        }
    }

    /// Notes that the text stops inside something that more lines could finish.
    pub fn ends_early(&mut self) {
        self.unfinished |= self.errors.is_empty();
    }

    /// Whether the text is sound so far and wants more lines.
    pub fn is_unfinished(&self) -> bool {
        self.unfinished
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// Whether looking for more errors is pointless.
    pub fn is_full(&self) -> bool {
        let is_limit = |problem: &Problem| problem.kind != ErrorKind::Compile;
        self.errors.len() >= self.max_errors || self.errors.last().is_some_and(is_limit)
    }

    /// The errors and the warnings, each in the order of the text.
    pub fn finish(mut self, source: &Source) -> (Vec<Error>, Vec<Warning>) {
        self.errors.sort_by_key(|problem| problem.span.start);
        self.warnings.sort_by_key(|problem| problem.span.start);
        let errors = self
            .errors
            .into_iter()
            .map(|problem| problem.with_typing_hint(source.text()).or_fence(source).locate(source))
            .collect();
        let warnings = self.warnings.into_iter().map(|problem| Warning::demote(problem.locate(source)));
        let hidden = (self.hidden_warnings > 0)
            .then(|| Warning::new(format!("{} more warnings are not shown", self.hidden_warnings)));
        (errors, warnings.chain(hidden).collect())
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The distance is quadratic in the length, and nobody mistypes a generated name of pages.
    const LONGEST: usize = 100;
    let allowed = word.len().div_ceil(3);
    let word = (word.len() <= LONGEST).then(|| word.to_lowercase())?;
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(word.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
