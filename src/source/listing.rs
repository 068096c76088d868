//! Compiled code written out beside the source lines that it came from.

use std::fmt;

use super::excerpt::Excerpt;
use super::{Source, escape};

pub struct Listing<'a> {
    source: Option<&'a Source>,
    text: String,
    /// The source line of the last item.
    line: Option<u32>,
}

impl<'a> Listing<'a> {
    pub fn new(source: Option<&'a Source>) -> Self {
        Self { source, text: String::new(), line: None }
    }

    pub fn function(&mut self, name: &str, parameters: &[String]) {
        if self.line.take().is_some() {
            self.text.push('\n');
        }
        self.label(format_args!("function {}({})", escape(name), escape(&parameters.join(", "))));
    }

    pub fn label(&mut self, label: fmt::Arguments<'_>) {
        self.text.push_str(label.to_string().trim_end());
        self.text.push('\n');
    }

    /// Adds an item, under a heading if its source line is not that of the last one.
    pub fn item(&mut self, line: u32, item: fmt::Arguments<'_>) {
        if self.line.replace(line) != Some(line) {
            match self.source.and_then(|source| source.line(line)) {
                Some(text) => {
                    self.label(format_args!("; {line}: {}", Excerpt::new(text.trim_start(), 1, usize::MAX).text))
                }
                None => self.label(format_args!("; line {line}")),
            }
        }
        self.label(item);
    }

    pub fn finish(self) -> String {
        self.text
    }
}
