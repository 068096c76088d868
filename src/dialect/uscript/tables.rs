//! The array elements that can be read without expanding any text.

use rustc_hash::FxHashMap;

use super::macros;
use super::script::{Action, Script};
use super::symbols::Symbols;
use crate::ir::Builder;
use crate::op::Op;
use crate::text_macros::expand::fixed_element;

/// Where an array's elements are in the map.
#[derive(Clone, Copy)]
pub struct Table {
    pub first_key: f64,
    pub length: f64,
    has_words: bool,
}

#[derive(Clone, Copy)]
pub enum Element<'a> {
    /// `$A.0` or `$A.SIZE`, as a number or a symbol.
    Fixed(f64),
    /// `$A.$I`, with the name `I`.
    Indexed(Table, &'a str),
}

impl Element<'_> {
    pub fn may_be_word(self) -> bool {
        match self {
            Self::Fixed(held) => held.is_nan(),
            Self::Indexed(table, _) => table.has_words,
        }
    }
}

/// By the name of each operand.
pub struct Elements<'a>(FxHashMap<&'a str, Element<'a>>);

impl<'a> Elements<'a> {
    /// An array that a loop indexes gets a table, if it holds only numbers and single words. This adds the code that fills those.
    pub fn store(script: &Script<'a>, builder: &mut Builder, symbols: &mut Symbols) -> Self {
        let (mut elements, mut tables, mut depth, mut next_key) = (FxHashMap::default(), FxHashMap::default(), 0, 0.0);
        for (action, line) in &script.actions {
            depth += i32::from(matches!(action, Action::Repeat { .. }));
            depth -= i32::from(matches!(action, Action::EndRepeat { .. }));
            for name in macros::operands(&line.text).map(|found| found.name()) {
                let Some((array, suffix)) = macros::element(name) else { continue };
                let Some(texts) = script.arrays.get(array).map(|array| &array.elements) else { continue };
                let element = match suffix.strip_prefix('$') {
                    Some(index) if depth > 0 => {
                        let table = tables.entry(array).or_insert_with(|| {
                            let held: Vec<f64> =
                                texts.iter().map(|text| symbols.constant(text)).collect::<Option<_>>()?;
                            Some(fill(builder, &held, &mut next_key))
                        });
                        table.map(|table| Element::Indexed(table, index))
                    }
                    // A variable of the array's name hides it once it has a value.
                    None if !script.names.contains(array) => {
                        fixed_element(texts, suffix).and_then(|text| symbols.constant(&text)).map(Element::Fixed)
                    }
                    _ => None,
                };
                elements.extend(element.map(|element| (name, element)));
            }
        }
        Self(elements)
    }

    pub fn get(&self, operand: &str) -> Option<Element<'a>> {
        self.0.get(operand).copied()
    }

    /// Whether each element in `text` is one of these.
    pub fn cover(&self, text: &str) -> bool {
        macros::operands(text).all(|found| macros::element(found.name()).is_none() || self.0.contains_key(found.name()))
    }
}

fn fill(builder: &mut Builder, held: &[f64], next_key: &mut f64) -> Table {
    let table =
        Table { first_key: *next_key, length: held.len() as f64, has_words: held.iter().any(|held| held.is_nan()) };
    for &held in held {
        let operands = [*next_key, held].map(|float| builder.float(float));
        builder.apply(Op::StoreMap, &operands);
        *next_key += 1.0;
    }
    table
}
