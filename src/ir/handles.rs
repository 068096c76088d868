//! The indexes of the IR.

use crate::collections::handle;

handle!(
    /// An instruction of a function, and its result.
    Value
);
handle!(BlockId);
handle!(CallId);
handle!(ConstantId);
handle!(FunctionId);
handle!(Var);
