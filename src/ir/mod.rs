//! The typed IR that every language lowers to.
//!
//! A language's variables stay mutable, read by `Get` and written by `Set`; everything else is a value, defined once.
//! There are no phis: where paths join, a result passes through a variable. That keeps construction linear even when
//! a computed jump makes every line a join. A value is used only after its definition in the layout, and is never
//! live across a backward jump, so its lifetime is one interval.
//!
//! A function over rationals starts as a single block of pure values, in which what may not run unless it is needed
//! stands between a `Defer` and a `Resume`. `opt::schedule` turns those regions into branches.

mod builder;
mod check;
mod flow;
mod function;
mod laziness;
mod print;

use std::sync::Arc;

pub use crate::collections::ScopedMap;
use crate::collections::handle;
pub use builder::Builder;
pub use check::check;
pub use flow::{Flow, Visit};
pub use function::{Block, Call, Constant, Exit, Function, Inst, Test};
pub use laziness::check_laziness;
pub use print::listing;

handle!(
    /// An instruction of a function, and its result.
    Value
);
handle!(BlockId);
handle!(CallId);
handle!(ConstantId);
handle!(FunctionId);
handle!(Var);

/// The word that stands for the first entry of the jump table.
pub const FIRST_POINTER: u16 = 49152;

#[derive(Clone, Debug)]
pub struct Variable {
    pub role: Role,
    /// Its value at the start, unless the host sets another. This also gives its type.
    pub initial: Constant,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Role {
    /// The host can set it before a run and read it afterwards, and so can text that is compiled while running.
    Named(String),
    Hidden,
    /// A hidden word of which each call by pointer has its own, starting at 0.
    PerCall,
}

/// A loop index that run-time text can name, in front of the scope `outer`. Scopes count from 1, and 0 is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scope<Index> {
    pub name: String,
    pub index: Index,
    pub outer: u32,
}

/// A list of texts that run-time text can name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Array {
    pub name: String,
    pub elements: Vec<Arc<str>>,
}

/// Whether a run has the machine to itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lifetime {
    #[default]
    OneRun,
    /// It finds the map as earlier runs left it, and later runs see its variables wherever it stops.
    Prompt,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// A function calls only earlier ones. The last is where a run starts.
    pub functions: Vec<Function>,
    pub variables: Vec<Variable>,
    pub scopes: Vec<Scope<Var>>,
    pub arrays: Vec<Array>,
    pub lifetime: Lifetime,
}

impl Program {
    pub fn add_variable(&mut self, role: Role, initial: Constant) -> Var {
        self.variables.push(Variable { role, initial });
        Var::new(self.variables.len() - 1)
    }

    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }
}
