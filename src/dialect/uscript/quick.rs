//! Choosing between a statement's quick form, on numbers, and its general form, on text.

use rustc_hash::FxHashMap;

use super::assigned::Name;
use super::lower::Lowering;
use super::macros;
use super::script::{Action, Script};
use super::symbols::Symbols;
use crate::ir::{BlockId, Builder, Value};
use crate::op::Op;

/// The numbers of a statement's [`macros::operands`], unrounded, by name.
pub type Numbers<'a> = FxHashMap<&'a str, Value>;

/// Lowers a statement, given those.
type Quick<'f, 'a, Lowering> = dyn Fn(&mut Lowering, &Numbers<'a>) + 'f;

/// Where an array's elements are in the map.
#[derive(Clone, Copy)]
struct Table {
    first_key: f64,
    length: f64,
    has_words: bool,
}

/// The arrays that some loop indexes. Those that hold only numbers and single words have a table.
pub struct Tables<'a>(FxHashMap<&'a str, Option<Table>>);

impl<'a> Tables<'a> {
    /// Adds the code that fills the map.
    pub fn store(script: &Script<'a>, builder: &mut Builder, symbols: &mut Symbols) -> Self {
        let (mut tables, mut depth, mut next_key) = (FxHashMap::default(), 0, 0.0);
        let mut store = |name: &str| {
            let elements = script.arrays.get(name)?.elements.iter();
            let numbers: Vec<f64> = elements.map(|element| symbols.constant(element)).collect::<Option<_>>()?;
            let table = Table {
                first_key: next_key,
                length: numbers.len() as f64,
                has_words: numbers.iter().any(|number| number.is_nan()),
            };
            for number in numbers {
                let operands = [next_key, number].map(|float| builder.float(float));
                builder.apply(Op::StoreMap, &operands);
                next_key += 1.0;
            }
            Some(table)
        };
        for (action, line) in &script.actions {
            depth += i32::from(matches!(action, Action::Repeat { .. }));
            depth -= i32::from(matches!(action, Action::EndRepeat { .. }));
            if depth == 0 {
                continue;
            }
            for (array, _) in macros::operands(&line.text).filter_map(|found| macros::element(found.name())) {
                tables.entry(array).or_insert_with(|| store(array));
            }
        }
        Self(tables)
    }

    pub fn has(&self, array: &str) -> bool {
        self.get(array).is_some()
    }

    pub fn has_words(&self, array: &str) -> bool {
        self.get(array).is_some_and(|table| table.has_words)
    }

    fn get(&self, array: &str) -> Option<Table> {
        self.0.get(array).copied().flatten()
    }
}

impl<'a> Lowering<'_, 'a> {
    /// Lowers `quick` for when every macro in `text` holds a number, and `general` for when one may not.
    pub fn either(&mut self, text: &'a str, quick: Option<&Quick<'_, 'a, Self>>, general: &dyn Fn(&mut Self)) {
        let names = || macros::operands(text).map(|found| found.name());
        let may_be_numbers = macros::uses(text).count() == text.matches('$').count()
            && names().filter_map(macros::element).all(|(array, _)| self.tables.has(array));
        let Some(quick) = quick.filter(|_| may_be_numbers) else { return general(self) };
        let on_numbers = |this: &mut Self, fallback: &mut Option<BlockId>| {
            let mut numbers = Numbers::default();
            for name in names() {
                numbers.entry(name).or_insert_with(|| this.number(name, fallback));
            }
            quick(this, &numbers);
        };
        self.falling_back(on_numbers, general);
    }

    /// Whether the macro needs no test for being a number.
    pub fn is_certain(&self, name: &'a str) -> bool {
        self.indexes.get(name).is_some() || (!self.textual.contains(name) && self.assigned.contains(Name::Macro(name)))
    }

    /// Reads a macro or an element, and goes to `fallback` if it is no number.
    fn number(&mut self, name: &'a str, fallback: &mut Option<BlockId>) -> Value {
        let (value, table) =
            (self.read(name, fallback), macros::element(name).and_then(|(array, _)| self.tables.get(array)));
        if table.map_or(!self.is_certain(name), |table| table.has_words) {
            // The marks are NaNs. A real NaN is right on either path.
            let fallback = *fallback.get_or_insert_with(|| self.builder.block());
            self.builder.jump_when(Op::FloatEqual, [value, value], false, fallback);
        }
        value
    }

    /// What a macro or an element holds. Goes to `fallback` if an index is not plainly within its array.
    pub fn read(&mut self, name: &'a str, fallback: &mut Option<BlockId>) -> Value {
        let element = macros::element(name).and_then(|(array, index)| Some((self.tables.get(array)?, index)));
        let name = element.map_or(name, |(_, index)| index);
        let var = self.indexes.get(name).unwrap_or_else(|| self.variable(name));
        let (number, builder) = (self.builder.get(var), &mut self.builder);
        let Some((table, _)) = element else { return number };
        let mut require = |builder: &mut Builder, op: Op, operands: [Value; 2]| {
            let fallback = *fallback.get_or_insert_with(|| builder.block());
            builder.jump_when(op, operands, false, fallback);
        };
        let [zero, length] = [0.0, table.length].map(|bound| builder.float(bound));
        require(builder, Op::FloatLess, [number, length]);
        if self.indexes.get(name).is_none() {
            require(builder, Op::FloatAtMost, [zero, number]);
            let whole = builder.apply(Op::FloatFloor, &[number]);
            require(builder, Op::FloatEqual, [whole, number]);
        }
        let key = builder.with_float(Op::FloatAdd, number, table.first_key);
        builder.apply(Op::LoadMap, &[key])
    }
}
