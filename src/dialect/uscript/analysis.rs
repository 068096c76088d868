//! Finds what each macro may hold, anywhere in the script, and which of its readings are worth a register.

use rustc_hash::FxHashMap;

use super::bounds;
use super::contents::Contents;
use super::tree::{Action, Limit, Piece, Rounds, Script, Source, Use};
use crate::ir::Var;
use crate::text_macros::readings::Reading;
use crate::text_macros::symbols::Symbols;
use crate::text_macros::{marks, words};

/// What a macro's contents add to those of another that is made from it.
type Transfer = fn(Contents) -> Contents;

#[derive(Clone, Default)]
pub struct Facts {
    /// What the script gives it.
    pub contents: Contents,
    /// The readings that each assignment to it must work out.
    pub kept: Vec<Reading>,
    /// Of a loop's index that is a natural number, one that it stays below.
    limit: Option<f64>,
    /// If not, its value can only come from the host.
    is_assigned: bool,
    dependents: Vec<(Var, Transfer)>,
    /// The macros that it is a copy of.
    originals: Vec<Var>,
}

pub struct Analysis<'a> {
    pub script: &'a Script<'a>,
    pub symbols: Symbols,
    pub macros: Vec<Facts>,
    arrays: FxHashMap<&'a str, Contents>,
    /// By the bits that hold each. Reading a long text in every way is slow.
    constants: FxHashMap<Option<u64>, Contents>,
}

impl<'a> Analysis<'a> {
    pub fn new(script: &'a Script<'a>) -> Self {
        let mut macros = vec![Facts::default(); script.macros.len()];
        for step in &script.steps {
            if let Action::Assign(target, _) = step.action {
                macros[target].is_assigned = true;
            }
        }
        let (symbols, arrays, constants) = Default::default();
        let mut this = Self { script, symbols, macros, arrays, constants };
        for step in &script.steps {
            match step.action {
                Action::Assign(target, ref value) => this.assign(target, value),
                Action::Repeat(Some(index), Rounds::Range(range), _) => this.count(index, range),
                Action::Repeat(Some(index), ref rounds, _) => {
                    this.macros[index].contents = Contents::NATURAL;
                    if let Rounds::Count(Limit::Number(count)) = rounds {
                        this.macros[index].limit = Some(count.to_float());
                    }
                }
                _ => {}
            }
        }
        // A set can grow only a few times, so this is linear.
        let mut pending: Vec<Var> = (0..script.macros.len()).map(Var::new).collect();
        while let Some(source) = pending.pop() {
            for (target, transfer) in this.macros[source].dependents.clone() {
                let (before, more) = (this.macros[target].contents, transfer(this.macros[source].contents));
                this.macros[target].contents |= more;
                pending.extend((before | more != before).then_some(target));
            }
        }
        this
    }

    fn depend(&mut self, target: Var, piece: &Piece<'a>, transfer: Transfer) {
        let contents = match *piece {
            Piece::Macro(source) => {
                self.macros[source.id].dependents.push((target, transfer));
                let text = if self.macros[source.id].is_assigned { Contents::STRAY } else { Contents::ANY_TEXT };
                (text | Contents::NUMBERS).only_if(!source.is_set)
            }
            // If there is no such element, it stays the text `$A.$I`.
            Piece::Element(array, index) if !self.is_within(array, index) => {
                self.contents(std::slice::from_ref(piece)) | Contents::STRAY
            }
            _ => self.contents(std::slice::from_ref(piece)),
        };
        self.macros[target].contents |= transfer(contents);
    }

    fn assign(&mut self, target: Var, value: &Source<'a>) {
        let (inputs, result) = match value {
            Source::Eval(_) => return self.depend(target, &Piece::Literal(words::truth(true)), |contents| contents),
            Source::Math(expression) => {
                return self.macros[target].contents |= match expression.bytes {
                    Some(form) => Contents::BYTES | Contents::BUILT_WORD.only_if(!marks::holds_all(form)),
                    None => Contents::COMPUTED,
                };
            }
            Source::Text(text) if let [piece] = &text.pieces[..] => {
                self.macros[target].originals.extend(if let Piece::Macro(it) = piece { Some(it.id) } else { None });
                return self.depend(target, piece, |contents| contents);
            }
            Source::Text(text) => (&[][..], &text.pieces),
            Source::Format(items, pattern) => (&items.pieces[..], &pattern.pieces),
        };
        self.macros[target].contents |= joined(result);
        holes(inputs).chain(holes(result)).for_each(|hole| self.depend(target, &hole[0], Contents::as_piece));
    }

    fn count(&mut self, index: Var, range: [Limit<'a>; 3]) {
        let limit = bounds::natural_limit(range);
        self.macros[index].contents = if limit.is_some() { Contents::NATURAL } else { Contents::COMPUTED };
        self.macros[index].limit = limit;
        let widens: Transfer = |bound| Contents::BUILT_WORD.only_if(bound.may_lack(Reading::Bound));
        bounds::deciding(&range).iter().for_each(|bound| match *bound {
            Limit::Number(number) => self.macros[index].contents |= Contents::BUILT_WORD.only_if(number.is_long()),
            Limit::Macro(bound, _) => self.depend(index, &Piece::Macro(bound), widens),
        });
    }

    /// Whether `$array.$index` is certain to exist.
    pub fn is_within(&self, array: &str, index: Use) -> bool {
        self.macros[index.id].limit.is_some_and(|limit| limit <= self.script.arrays[array].elements.len() as f64)
    }

    fn constant(&mut self, text: &str) -> Contents {
        let held = self.symbols.constant(text);
        *self.constants.entry(held.map(f64::to_bits)).or_insert_with(|| Contents::of(text, held))
    }

    /// What a text can come to in a form of its statement that expands nothing.
    pub fn contents(&mut self, pieces: &[Piece<'a>]) -> Contents {
        match *pieces {
            [Piece::Macro(Use { id, is_set })] => {
                // A reading that is kept starts out rounded.
                let number = if self.keeps_readings(id) { Contents::EXACT } else { Contents::COMPUTED };
                self.macros[id].contents | (Contents::ANY_TEXT | number).only_if(!is_set)
            }
            [Piece::Element(name, _)] => self.arrays.get(name).copied().unwrap_or_else(|| {
                let elements = self.script.arrays[name].elements.iter();
                let all = elements.fold(Contents::default(), |so_far, text| so_far | self.constant(text));
                *self.arrays.entry(name).or_insert(all)
            }),
            [ref piece] => piece.constant().map_or(Contents::ANY_TEXT, |text| self.constant(text)),
            _ => holes(pieces).fold(joined(pieces), |so_far, hole| so_far | self.contents(hole).as_piece()),
        }
    }

    /// Whether the macro's readings have registers of their own. One that is only given numbers is its own reading.
    /// So is a computed one whose texts are all strays, since those are too rare to slow its numbers down for.
    pub fn keeps_readings(&self, id: Var) -> bool {
        let contents = self.macros[id].contents;
        let is_computed = contents.may_be(Contents::COMPUTED) && !contents.may_be(Contents::MARKS | Contents::MEANT);
        let is_number = contents != Contents::default() && contents.is_only(Contents::NUMBERS);
        !(self.script.macros[id].is_index || is_number || is_computed)
    }

    /// Asks for a reading of the macro, and so of those that it is a copy of.
    pub fn keep(&mut self, id: Var, reading: Reading) {
        let mut pending = vec![id];
        while let Some(id) = pending.pop() {
            if self.keeps_readings(id) && !self.macros[id].kept.contains(&reading) {
                self.macros[id].kept.push(reading);
                pending.extend(&self.macros[id].originals);
            }
        }
    }
}

fn holes<'s, 'a>(pieces: &'s [Piece<'a>]) -> impl Iterator<Item = &'s [Piece<'a>]> {
    pieces.chunks(1).filter(|piece| !matches!(piece, [Piece::Literal(_)]))
}

/// What a text is whose holes are each one word. They might still spell `EVAL` together.
fn joined(pieces: &[Piece<'_>]) -> Contents {
    let literals = || pieces.iter().filter_map(Piece::constant);
    let has_blank = literals().any(|text| text.bytes().any(|byte| byte.is_ascii_whitespace()));
    Contents::BUILT_WORD | Contents::PHRASE.only_if(has_blank || literals().all(|text| "EVAL".contains(text)))
}
