//! What a name in a body refers to.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::Callee;
use super::{definitions, lexer};
use crate::ir::FunctionId;
use crate::source::{Problem, Source, Span, nearest, quote};

pub enum Meaning {
    Parameter(u32),
    Function(Callee),
}

pub struct Scope<'a> {
    source: &'a Source,
    functions: FxHashMap<&'a str, Callee>,
    parameters: FxHashMap<&'a str, u32>,
    /// The function whose body is being read.
    current: Option<&'a str>,
    /// Every name that the file defines. Only an error needs them.
    all_names: OnceCell<FxHashSet<&'a str>>,
}

impl<'a> Scope<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self {
            source,
            functions: FxHashMap::default(),
            parameters: FxHashMap::default(),
            current: None,
            all_names: OnceCell::new(),
        }
    }

    /// Hides any earlier function of that name.
    pub fn define(&mut self, name: &'a str, function: FunctionId, arity: usize) {
        self.functions.insert(name, Callee { function, arity: arity as u32, is_iterated: false });
    }

    pub fn function(&self, name: &str) -> Option<FunctionId> {
        self.functions.get(name).map(|callee| callee.function)
    }

    /// In the order of their definitions, which starts with the built-in one.
    pub fn function_names(&self) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.functions.keys().copied().collect();
        names.sort_by_key(|name| self.functions[name].function.index());
        names
    }

    pub fn enter(&mut self, name: Option<Span>, parameters: &[Span]) -> Result<(), Problem> {
        self.current = name.map(|name| self.source.slice(name));
        self.parameters = FxHashMap::default();
        for (index, &span) in parameters.iter().enumerate() {
            let name = self.source.slice(span);
            if self.parameters.insert(name, index as u32).is_some() {
                return Err(Problem::new(span, format!("the parameter {} is repeated", quote(name))));
            }
        }
        Ok(())
    }

    pub fn resolve(&self, span: Span) -> Result<Meaning, Problem> {
        let name = self.source.slice(span);
        let parameter = self.parameters.get(name).map(|&index| Meaning::Parameter(index));
        parameter
            .or_else(|| self.functions.get(name).map(|&callee| Meaning::Function(callee)))
            .ok_or_else(|| self.unknown(name, span))
    }

    fn unknown(&self, name: &str, span: Span) -> Problem {
        if self.current == Some(name) {
            let help = "Floor has no recursion; repeat a step with `^`, as in `step^n x`";
            return Problem::new(span, format!("{} cannot call itself", quote(name))).help(help);
        }
        if self.all_names.get_or_init(|| defined_names(self.source)).contains(name) {
            return Problem::new(span, format!("{} is defined only later", quote(name)))
                .help("move its definition above this one");
        }
        let problem = Problem::new(span, format!("{} is neither a parameter nor a function", quote(name)));
        match nearest(name, self.parameters.keys().chain(self.functions.keys()).copied()) {
            Some(known) => problem.help(format!("did you mean {}?", quote(known))),
            None => problem,
        }
    }
}

fn defined_names(source: &Source) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    for line in source.lines() {
        names.extend(
            definitions::split(&lexer::tokens(source, line))
                .filter_map(|definition| definition.name)
                .map(|name| source.slice(name)),
        );
    }
    names
}
