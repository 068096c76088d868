//! When a formula is compiled: as soon as interpreting its rows takes as long as compiling would, so that neither a few
//! rows nor many take more than about twice the time that they must.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use super::lower::lower;
use crate::bytecode::Expression;
use crate::native::boundary::{Kernel, Shape};
use crate::native::emit::Compiler;
use crate::native::ir::Function;
use crate::native::lower::Visibility;
use crate::native::passes::FORMULA_PASSES;
use crate::native::verify::Verifier;

/// A longer formula stays in the interpreter, since allocating registers grows faster than the code.
const MAX_INSTRUCTIONS: usize = 2500;
/// Nanoseconds for any formula, and for each of its instructions.
const COMPILING: [u64; 2] = [200_000, 10_000];
const INTERPRETING: [u64; 2] = [10, 3];

pub struct FormulaTier {
    row: Promise,
    columns: Promise,
}

impl FormulaTier {
    pub fn new(expression: &Expression) -> Self {
        let time = |[fixed, each]: [u64; 2]| fixed + each * expression.module.code.len() as u64;
        let price = time(COMPILING) / time(INTERPRETING);
        let promise = |shape| Promise { shape, price, rows: AtomicU64::new(0), kernel: OnceLock::new() };
        Self { row: promise(Shape::Row), columns: promise(Shape::Columns) }
    }

    /// Counts rows that are about to be evaluated one at a time.
    pub fn credit_rows(&self, expression: &Expression, rows: usize) {
        self.row.credit(expression, rows);
    }

    /// Counts the rows of columns that are about to be evaluated. Long ones pay at once.
    pub fn credit_columns(&self, expression: &Expression, rows: usize) {
        self.columns.credit(expression, rows);
    }

    /// `None` if the interpreter must do it.
    #[inline]
    pub fn row(&self, inputs: &[f64]) -> Option<f64> {
        self.row.kernel()?.row(inputs)
    }

    /// Fills `out` from the row `first`, and gives the first row that it has left.
    pub fn columns(&self, columns: &[&[f64]], out: &mut [f64], first: usize) -> usize {
        self.columns.kernel().map_or(first, |kernel| kernel.columns(columns, out, first))
    }

    /// Of each function, whether it has been made.
    #[cfg(test)]
    pub fn has_code(&self) -> [bool; 2] {
        [&self.row, &self.columns].map(|promise| promise.kernel().is_some())
    }

    #[cfg(test)]
    pub fn has_vectors(expression: &Expression) -> bool {
        let function = optimise(expression, Shape::Columns);
        let mut values = function.flow().order.clone().into_iter().flat_map(|block| &function.blocks[block].body);
        values.any(|&value| matches!(function.kind(value), crate::native::ir::Kind::Vector(..)))
    }
}

/// A function that is made once enough rows have asked for it.
struct Promise {
    shape: Shape,
    /// In rows.
    price: u64,
    rows: AtomicU64,
    /// It holds `None` if the formula is too long, or the host cannot run generated code.
    kernel: OnceLock<Option<Kernel>>,
}

impl Promise {
    #[inline]
    fn kernel(&self) -> Option<&Kernel> {
        self.kernel.get()?.as_ref()
    }

    /// Only the thread whose rows complete the price compiles. The others do not wait for it, but go on interpreting.
    fn credit(&self, expression: &Expression, rows: usize) {
        if self.kernel.get().is_none() {
            let before = self.rows.fetch_add(rows as u64, Ordering::Relaxed);
            if before < self.price && before + rows as u64 >= self.price {
                self.kernel.get_or_init(|| compile(expression, self.shape));
            }
        }
    }
}

#[cold]
fn compile(expression: &Expression, shape: Shape) -> Option<Kernel> {
    let mut compiler = Compiler::for_host().filter(|_| expression.module.code.len() <= MAX_INSTRUCTIONS)?;
    let (owner, function, _) = compiler.load(&optimise(expression, shape), Kernel::offset)?;
    Some(Kernel::new(owner, function, shape, expression.input_count))
}

fn optimise(expression: &Expression, shape: Shape) -> Function {
    let mut function = lower(expression, shape);
    let verifier = Verifier::after_lowering(&expression.module, Visibility::AtEnd, &function);
    for (name, pass) in FORMULA_PASSES {
        pass(&mut function);
        verifier.iter().for_each(|verifier| verifier.after_pass(name, &function));
    }
    function
}
