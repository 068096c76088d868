//! A whole program.

use std::sync::Arc;

use super::{Constant, Function, FunctionId, Role, Var, Variable};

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
