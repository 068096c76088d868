//! A text whose macros need only be put in their places, taken apart when it is compiled.

use super::macros;

#[derive(Clone, Debug, Default)]
pub struct Template<'a> {
    /// Each operand's name, with the text in front of it.
    pub pieces: Vec<(String, &'a str)>,
    pub tail: String,
}

impl<'a> Template<'a> {
    /// `None` if it has a `$` that is no macro, and so might become one.
    pub fn new(text: &'a str) -> Option<Self> {
        let mut template = Self::default();
        let mut tail = text;
        for found in macros::operands(text) {
            template.pieces.push((found.before.to_owned(), found.name()));
            tail = found.after;
        }
        template.tail = tail.to_owned();
        (macros::uses(text).count() == text.matches('$').count()).then_some(template)
    }

    /// What FORMAT gives, if each macro among the items is one word. `None` if it would fail, or the pattern has macros.
    pub fn of_format(items: &'a str, pattern: &str) -> Option<Self> {
        let items: Vec<Self> = items.split_ascii_whitespace().map(Self::new).collect::<Option<_>>()?;
        let mut parts = pattern.split('%');
        let mut template = Self { pieces: Vec::new(), tail: parts.next()?.to_owned() };
        for part in parts {
            let item = items.get(part.chars().next()?.to_digit(10)? as usize)?;
            for (before, name) in &item.pieces {
                template.pieces.push((std::mem::take(&mut template.tail) + before, name));
            }
            template.tail.extend([&item.tail, &part[1..]]);
        }
        (!items.is_empty() && !pattern.contains('$')).then_some(template)
    }
}
