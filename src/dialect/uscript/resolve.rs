//! Taking a statement's texts apart, and finding what each `$NAME` in them stands for.

use rustc_hash::{FxHashMap, FxHashSet};

use super::assigned::Assigned;
use super::lines::Line;
use super::macros::{self, Mention};
use super::math::{self, syntax::Node};
use super::tree::{Condition, Expression, Limit, Macro, Piece, Script, Source, Text, Use};
use super::{condition, hex, words};
use crate::ir::Var;
use crate::num::range::Bound;
use crate::source::{ErrorKind, Problem, array_suffix, quote};
use crate::text_macros::expand::fixed_element;

/// The most bytes that `$A.0`, or a FORMAT's repeating of its items, may add while compiling. More is left to the run.
const MAX_COPIED: usize = 256;

/// Goes down a script, whose arrays and `names` it must have been given.
#[derive(Default)]
pub struct Resolver<'a> {
    pub script: Script<'a>,
    /// Every loop index, and every variable that the script, the host or an earlier entry sets.
    pub names: FxHashSet<&'a str>,
    pub assigned: Assigned<'a>,
    /// Whether a pass of expansion may put a name together, as in `$$p` or `$v$i`.
    pub builds_names: bool,
    variables: FxHashMap<&'a str, Var>,
    /// For each name, the open loops' indexes that have it, the innermost last.
    indexes: FxHashMap<&'a str, Vec<Var>>,
    open_loops: Vec<Option<&'a str>>,
}

impl<'a> Resolver<'a> {
    pub fn variable(&mut self, name: &'a str) -> Var {
        *self.variables.entry(name).or_insert_with(|| add(&mut self.script, Macro { name, is_index: false }))
    }

    pub fn index(&self, name: &str) -> Option<Var> {
        self.indexes.get(name)?.last().copied()
    }

    pub fn enter_loop(&mut self, index: Option<&'a str>) -> Option<Var> {
        self.open_loops.push(index);
        let id = add(&mut self.script, Macro { name: index?, is_index: true });
        self.indexes.entry(index?).or_default().push(id);
        Some(id)
    }

    pub fn leave_loop(&mut self) {
        self.open_loops.pop().flatten().and_then(|name| self.indexes.get_mut(name)?.pop());
    }

    /// Makes a variable of each macro that a statement names, so that a host can set it. Gives those that nothing sets.
    pub fn declare(&mut self, statement: &'a str) -> Vec<&'a str> {
        let mut undefined = Vec::new();
        for found in macros::mentions(statement) {
            let (is_defined, is_array) = (self.names.contains(found.name()), self.is_array(found));
            if is_defined || !is_array {
                self.use_of(found);
            }
            let is_element = is_array && (found.index().is_some() || array_suffix(found.after).is_some());
            let starts_name = found.after.starts_with('$');
            self.builds_names |= starts_name || found.before.ends_with('$');
            undefined.extend((!is_defined && !is_element && !starts_name).then_some(found.word));
        }
        undefined
    }

    fn is_array(&self, found: Mention<'_>) -> bool {
        self.script.arrays.contains_key(found.name())
    }

    fn use_of(&mut self, found: Mention<'a>) -> Use {
        match self.index(found.name()) {
            Some(id) => Use { id, is_set: true },
            None => Use { id: self.variable(found.name()), is_set: self.assigned.contains(found.name()) },
        }
    }

    fn value_of(&mut self, found: Mention<'a>) -> Option<Use> {
        (self.names.contains(found.name()) || !self.is_array(found)).then(|| self.use_of(found))
    }

    pub fn text(&mut self, source: &'a str) -> Text<'a> {
        Text { source, pieces: self.pieces(source).unwrap_or_else(|| vec![Piece::Unknown]) }
    }

    fn pieces(&mut self, mut rest: &'a str) -> Option<Vec<Piece<'a>>> {
        let mut pieces = Vec::new();
        while let Some(found) = macros::first(rest) {
            pieces.extend((!found.before.is_empty()).then_some(Piece::Literal(found.before)));
            rest = self.hole(found, &mut pieces)?;
        }
        pieces.extend((!rest.is_empty() || pieces.is_empty()).then_some(Piece::Literal(rest)));
        // Such a `$` might become a macro.
        (!pieces.iter().filter_map(Piece::constant).any(|text| text.contains('$'))).then_some(pieces)
    }

    /// Adds what starts with `found`, and gives the text after that.
    fn hole(&mut self, found: Mention<'a>, pieces: &mut Vec<Piece<'a>>) -> Option<&'a str> {
        match (found.index(), array_suffix(found.after)) {
            // An array is worth a table only in a loop.
            (Some(_), _) if self.is_array(found) && self.open_loops.is_empty() => None,
            (Some(index), _) if self.is_array(found) => {
                pieces.push(Piece::Element(found.name(), self.value_of(index)?));
                Some(index.after)
            }
            // The second of `$a.$b` waits for the next pass, by when a macro after it has become part of its name.
            (Some(second), _) => {
                let [whole, fraction] = [self.value_of(found)?, self.value_of(second)?].map(Piece::Macro);
                pieces.extend([whole, Piece::Literal("."), fraction]);
                (!second.after.starts_with('$') && !self.is_array(second)).then_some(second.after)
            }
            // A variable of the array's name hides it once it has a value.
            (None, Some(suffix)) if self.is_array(found) && !self.names.contains(found.name()) => {
                let element = fixed_element(&self.script.arrays[found.name()].elements, suffix);
                pieces.push(Piece::Fixed(element.filter(|text| text.len() <= MAX_COPIED)?));
                Some(&found.after[".".len() + suffix.len()..])
            }
            (None, _) => {
                pieces.push(Piece::Macro(self.value_of(found)?));
                Some(found.after)
            }
        }
    }

    pub fn condition(&mut self, line: &'a Line<'a>, source: &'a str) -> Condition<'a> {
        let parsed = condition::parse_with_holes(source, |word| self.text(word));
        Condition { line, text: self.text(source), parsed }
    }

    /// Bad syntax is an error only in a text that expansion cannot change.
    pub fn expression(&mut self, line: &'a Line<'a>, whole: &'a str) -> Result<Expression<'a>, Problem> {
        let (source, notation) = hex::split(whole);
        let bytes = notation.transpose().map_err(|word| {
            let help = "write `HEX_8`, or one of `HEX_16`, `_32`, `_64`, `_128`, `_FLOAT` and `_DOUBLE` with `_BE` or `_LE` after it";
            line.problem(word, format!("{} does not give a width and its byte order", quote(word))).help(help)
        })?;
        let nodes = match math::parse(source) {
            Ok(nodes) => Some(nodes),
            Err(problem) if problem.kind == ErrorKind::Compile && source.contains('$') => None,
            Err(problem) => return Err(Problem { span: line.span_of(&source[problem.span.range()]), ..problem }),
        };
        let holes = nodes.iter().flatten().filter(|(node, _)| *node == Node::Hole);
        let holes = holes.map(|(_, span)| self.text(&source[span.range()])).collect();
        Ok(Expression { line, source, bytes, nodes, holes })
    }

    pub fn format(&mut self, line: &Line<'_>, items: &'a str, pattern: &'a str) -> Result<Source<'a>, Problem> {
        let is_lone = |&(at, _): &(usize, &str)| !pattern[at + 1..].starts_with(|next: char| next.is_ascii_digit());
        let help = "`%0` to `%9` stand for the items";
        if let Some((_, percent)) = pattern.match_indices('%').find(is_lone) {
            return Err(line.problem(percent, "no digit follows this `%`").help(help));
        } else if !pattern.contains('%') {
            return Err(line.problem(pattern, "this FORMAT pattern has no `%`").help(help));
        }
        let pieces = self.fill(items, pattern).unwrap_or_else(|| vec![Piece::Unknown]);
        Ok(Source::Format(self.text(items), Text { source: pattern, pieces }))
    }

    /// `None` if an item is missing, or the pattern has macros, which might hold a `%`.
    fn fill(&mut self, items: &'a str, pattern: &'a str) -> Option<Vec<Piece<'a>>> {
        let words: Vec<Text<'a>> = items.split_ascii_whitespace().take(10).map(|word| self.text(word)).collect();
        let (mut parts, mut room) = (pattern.split('%'), items.len() + MAX_COPIED);
        let mut result = vec![Piece::Literal(parts.next()?)];
        for part in parts {
            let item = words.get(usize::from(part.as_bytes()[0] - b'0'))?;
            room = room.checked_sub(item.source.len())?;
            result.extend(item.pieces.iter().cloned().chain([Piece::Literal(&part[1..])]));
        }
        (!pattern.contains('$')).then_some(result)
    }

    /// A loop's count or one of its bounds, which has the form of one.
    pub fn limit(&mut self, line: &Line<'_>, word: &'a str) -> Result<Limit<'a>, Problem> {
        match (words::sized_array(word), macros::first(word)) {
            (Some(name), _) => match self.script.arrays.get(name) {
                Some(array) => Ok(Limit::Number(Bound::Integer(array.elements.len() as i64))),
                None => Err(line.problem(name, format!("{} is not an array, so it has no SIZE", quote(name)))),
            },
            (None, Some(found)) => Ok(Limit::Macro(self.use_of(found), word)),
            (None, None) => Bound::parse(word).map(Limit::Number).map_err(|bad| line.problem(word, bad.to_string())),
        }
    }
}

fn add<'a>(script: &mut Script<'a>, new: Macro<'a>) -> Var {
    script.macros.push(new);
    Var::new(script.macros.len() - 1)
}
