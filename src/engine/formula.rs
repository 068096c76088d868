//! One expression, evaluated for a row or for whole columns.

use std::fmt;
use std::sync::Arc;

use super::compile::assemble;
use crate::bytecode::{Expression, Pc};
use crate::dialect::Dialect;
use crate::num::float;
use crate::num::refusal::Refusal;
use crate::runtime::Fault;
use crate::source::{self, Error, ErrorKind, Source};
use crate::{opt, vm};

/// One expression of uScript's MATH or of Math++, over named inputs.
///
/// ```
/// use mvm::{Dialect, Formula};
///
/// let speed = Formula::compile(Dialect::UScript, "t > 0 ? hypot(x, y) / t : 0", &["x", "y", "t"])?;
/// assert_eq!(speed.eval(&[3.0, 4.0, 2.0])?, 2.5);
/// # Ok::<(), mvm::Error>(())
/// ```
///
/// It starts in the interpreter, and moves to machine code after some thousands of rows. A result has the same bits either
/// way and on every host: those that the language computes, before any rounding to 15 digits. Every NaN is [`f64::NAN`].
///
/// It is `Send` and `Sync`, and no thread waits for another. Clones share everything, including the machine code.
#[derive(Clone)]
pub struct Formula(pub(super) Arc<Parts>);

pub(super) struct Parts {
    pub expression: Expression,
    source: Source,
    #[cfg(feature = "native")]
    pub native: crate::native::FormulaTier,
}

impl Formula {
    /// Compiles `text`, which may come from anyone: all but one expression over `inputs` is an error that points into it.
    ///
    /// ```
    /// use mvm::{Dialect, Formula};
    ///
    /// let error = Formula::compile(Dialect::UScript, "2 * pirce", &["price"]).unwrap_err();
    /// assert_eq!(error.position().map(|at| at.column), Some(5));
    /// assert_eq!(error.help(), Some("did you mean `price`?"));
    /// ```
    pub fn compile(dialect: Dialect, text: &str, inputs: &[&str]) -> Result<Self, Error> {
        let formulas = dialect.language().formulas.ok_or_else(|| {
            Error::new(ErrorKind::Usage, format!("`{dialect}` has no formulas")).with_help("use `uscript` or `mathpp`")
        })?;
        source::check_size(text.as_bytes())?;
        let source = Source::new("formula", source::normalise(text.into()).trim_end().to_owned());
        let translate = |is_optimised: bool| -> Result<Expression, Error> {
            let mut program = formulas.program(&source, inputs)?;
            if is_optimised {
                opt::optimise(&mut program);
            }
            opt::finish(&mut program);
            Ok(Expression { module: assemble(&program, &source), input_count: inputs.len() })
        };
        let mut expression = translate(true)?;
        // A value that the optimiser uses twice waits in a register, and a huge formula can have any number of those.
        if !vm::can_evaluate(&expression) {
            expression = translate(false)?;
        }
        Ok(Self(Arc::new(Parts {
            #[cfg(feature = "native")]
            native: crate::native::FormulaTier::new(&expression),
            expression,
            source,
        })))
    }

    /// The value for one row, which has a number for each input, in their order.
    ///
    /// It allocates nothing, except for an error, and in the one call that makes machine code.
    #[inline]
    pub fn eval(&self, inputs: &[f64]) -> Result<f64, Error> {
        #[cfg(feature = "native")]
        if let Some(result) = self.0.native.row(inputs) {
            return Ok(result);
        }
        self.eval_slowly(inputs)
    }

    fn eval_slowly(&self, inputs: &[f64]) -> Result<f64, Error> {
        self.require_inputs(inputs.len())?;
        #[cfg(feature = "native")]
        self.0.native.credit_rows(&self.0.expression, 1);
        self.interpret(inputs.iter().copied())
    }

    /// Fills `out` with what [`Self::eval`] gives for each row. There is a column for each input, as long as `out`.
    ///
    /// It stops at the first row that fails, which is the error's [`row`](Error::row). The rows before that are filled,
    /// and the rest are as they were.
    ///
    /// ```
    /// use mvm::{Dialect, Formula};
    ///
    /// let formula = Formula::compile(Dialect::UScript, "x / y", &["x", "y"])?;
    /// let mut out = [0.0; 3];
    /// let error = formula.eval_columns(&[&[1.0, 2.0, 3.0], &[4.0, 0.0, 6.0]], &mut out).unwrap_err();
    /// assert_eq!(error.message(), "in row 1: division by zero");
    /// assert_eq!((error.row(), out), (Some(1), [0.25, 0.0, 0.0]));
    /// # Ok::<(), mvm::Error>(())
    /// ```
    pub fn eval_columns(&self, columns: &[&[f64]], out: &mut [f64]) -> Result<(), Error> {
        self.require_inputs(columns.len())?;
        if let Some(index) = columns.iter().position(|column| column.len() != out.len()) {
            let (found, wanted) = (columns[index].len(), out.len());
            let message = format!("column {index} has a length of {found}, but the output has one of {wanted}");
            return Err(Error::new(ErrorKind::Usage, message));
        }
        #[cfg(feature = "native")]
        self.0.native.credit_columns(&self.0.expression, out.len());
        let mut row = 0;
        loop {
            // Machine code stops at any unusual row, and goes on once the interpreter has done that one.
            #[cfg(feature = "native")]
            {
                row = self.0.native.columns(columns, out, row);
            }
            let Some(result) = out.get_mut(row) else { return Ok(()) };
            *result = self.interpret(columns.iter().map(|column| column[row])).map_err(|error| error.in_row(row))?;
            row += 1;
        }
    }

    fn require_inputs(&self, given: usize) -> Result<(), Error> {
        let message = match self.0.expression.input_count {
            wanted if wanted == given => return Ok(()),
            1 => format!("the formula has 1 input, but was given {given}"),
            wanted => format!("the formula has {wanted} inputs, but was given {given}"),
        };
        Err(Error::new(ErrorKind::Usage, message))
    }

    fn interpret(&self, inputs: impl Iterator<Item = f64>) -> Result<f64, Error> {
        vm::evaluate(&self.0.expression, inputs).map(float::canonical).map_err(|(pc, refusal)| self.error(pc, refusal))
    }

    #[cold]
    fn error(&self, pc: Pc, refusal: Refusal) -> Error {
        let Parts { expression, source, .. } = &*self.0;
        let position = expression.module.positions.find(pc).expect("an op that can fail has a position");
        Error::from(&Fault::Refused(refusal)).in_file(source.name()).at(position, 1, Some(source))
    }
}

impl fmt::Debug for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Formula").field("text", &self.0.source.text()).finish_non_exhaustive()
    }
}
