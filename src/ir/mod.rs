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
mod constant;
mod flow;
mod function;
mod handles;
mod laziness;
mod print;
mod program;
mod variable;

pub use crate::collections::ScopedMap;
pub use crate::op::FIRST_POINTER;
pub use builder::Builder;
pub use check::check;
pub use constant::Constant;
pub use flow::{Flow, Loop, Visit};
pub use function::{Block, Call, Exit, Function, Inst, Test};
pub use handles::{BlockId, CallId, ConstantId, FunctionId, Value, Var};
pub use laziness::check_laziness;
pub use print::listing;
pub use program::{Array, Lifetime, Program, Scope};
pub use variable::{Role, Variable};
