//! Decoded text, and the ways to point into it.

use std::ops::Range;

/// A byte offset into a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place(u32);

impl Place {
    /// A source is at most 64 MiB before decoding and three times that after, so its offsets fit.
    pub fn new(offset: usize) -> Self {
        Self(u32::try_from(offset).unwrap_or(u32::MAX))
    }

    pub fn offset(self) -> usize {
        self.0 as usize
    }
}

/// A stretch of a source's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: Place,
    pub end: Place,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: Place::new(start), end: Place::new(end) }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    pub fn range(self) -> Range<usize> {
        self.start.offset()..self.end.offset()
    }
}

/// A place as people count it: from 1, and in characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// Bytes between two entries of [`Source::chars_before_chunk`].
const CHUNK: usize = 128;

/// A program's decoded text and the name of its file.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    line_starts: Vec<Place>,
    /// Makes finding a column cheap however long its line is. Empty for ASCII text.
    chars_before_chunk: Vec<u32>,
    /// In order.
    gaps: Vec<Gap>,
}

/// Lines have been left out of the text, and the one at `index` has this `number`.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub index: usize,
    pub number: usize,
}

impl Gap {
    pub const NONE: Self = Self { index: 0, number: 1 };
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        let after_line_ends = text.match_indices('\n').map(|(offset, _)| Place::new(offset + 1));
        let line_starts = std::iter::once(Place::default()).chain(after_line_ends).collect();
        let mut chars_before_chunk = Vec::new();
        if !text.is_ascii() {
            chars_before_chunk.push(0);
            let mut total = 0;
            for chunk in text.as_bytes().chunks(CHUNK) {
                total += count_chars(chunk);
                chars_before_chunk.push(total);
            }
        }
        Self { name: name.to_owned(), text, line_starts, chars_before_chunk, gaps: Vec::new() }
    }

    pub fn with_gaps(self, gaps: Vec<Gap>) -> Self {
        Self { gaps, ..self }
    }

    /// The last gap of those that come first and pass `is_before`.
    fn last_gap(&self, is_before: impl Fn(&Gap) -> bool) -> Gap {
        self.gaps[..self.gaps.partition_point(is_before)].last().copied().unwrap_or(Gap::NONE)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// Each line without its line end. A final line end starts no further line, and a first line of `#!` is left out.
    pub fn lines(&self) -> impl Iterator<Item = Span> {
        let count = self.line_starts.partition_point(|start| start.offset() < self.text.len());
        (Self::skipped_lines(&self.text)..count).map(|index| self.line_at(index))
    }

    /// How many lines at the start of a file are for the shell, and no part of the program.
    pub fn skipped_lines(text: &str) -> usize {
        text.starts_with("#!").into()
    }

    /// The text of a line, counted from 1.
    pub fn line(&self, number: u32) -> Option<&str> {
        // A file that was loaded at the prompt counts from 1 again, so the last stretch that can hold the line does.
        let gap = self.gaps.iter().rfind(|gap| gap.number <= number as usize).copied().unwrap_or(Gap::NONE);
        let index = gap.index + (number as usize).checked_sub(gap.number)?;
        (index < self.line_starts.len()).then(|| self.slice(self.line_at(index)))
    }

    /// The line that holds `place`, without its line end.
    pub fn line_around(&self, place: Place) -> Span {
        self.line_at(self.line_index(place))
    }

    pub fn locate(&self, place: Place) -> LineColumn {
        let index = self.line_index(place);
        let column = self.chars_before(place) - self.chars_before(self.line_starts[index]) + 1;
        let gap = self.last_gap(|gap| gap.index <= index);
        LineColumn { line: (gap.number + index - gap.index) as u32, column }
    }

    fn line_index(&self, place: Place) -> usize {
        self.line_starts.partition_point(|&start| start <= place) - 1
    }

    fn line_at(&self, index: usize) -> Span {
        let end = self.line_starts.get(index + 1).map_or(self.text.len(), |next| next.offset() - 1);
        Span { start: self.line_starts[index], end: Place::new(end) }
    }

    fn chars_before(&self, place: Place) -> u32 {
        let offset = place.offset().min(self.text.len());
        match self.chars_before_chunk.get(offset / CHUNK) {
            Some(before) => before + count_chars(&self.text.as_bytes()[offset / CHUNK * CHUNK..offset]),
            None => offset as u32,
        }
    }
}

/// Counts the bytes that start a character, so that a chunk may end anywhere.
fn count_chars(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_on_a_long_line() {
        let source = Source::new("a", format!("é\n{}x", "→".repeat(500)));
        let place = Place::new(source.text().len() - 1);
        assert_eq!(source.locate(place), LineColumn { line: 2, column: 501 });
    }
}
