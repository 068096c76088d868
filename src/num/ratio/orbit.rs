//! Applying a function to its own result, without making the calls whose outcome is already certain.

use super::bounds::Overrun;
use super::form::{Bounded, Ratio};
use super::workspace::Workspace;

/// What is known about the function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IterationKind {
    General,
    /// It is `p * x + q` for some fixed `p` and `q`. Two calls reveal them, so they need not be known.
    Affine,
}

/// An iteration under way.
#[derive(Debug)]
pub enum Orbit {
    /// A count beyond 64 bits is held at the maximum, which no run lives to count down.
    Counting {
        calls_left: u64,
    },
    Probing {
        count: Ratio,
        start: Option<Ratio>,
    },
}

impl Orbit {
    /// `None` if `count`, which must be whole, asks for no calls.
    pub fn new(count: Ratio, kind: IterationKind) -> Option<Self> {
        /// Up to here, making the calls is no slower than the closed form.
        const FEW: i64 = 4;
        match (count.as_word(), kind) {
            _ if count.is_negative() || count.is_zero() => None,
            (None | Some(FEW..), IterationKind::Affine) => Some(Self::Probing { count, start: None }),
            (calls, _) => Some(Self::Counting { calls_left: calls.map_or(u64::MAX, i64::unsigned_abs) }),
        }
    }

    /// Moves `state` on, given the function's result for it, and says whether the function must be called again.
    #[inline]
    pub fn advance(&mut self, state: &mut Ratio, next: Ratio, work: &mut Workspace) -> Result<bool, Overrun> {
        if next == *state {
            return Ok(false);
        }
        let previous = std::mem::replace(state, next);
        match self {
            Self::Counting { calls_left } => {
                work.recycle(previous);
                *calls_left -= 1;
                Ok(*calls_left > 0)
            }
            Self::Probing { start: start @ None, .. } => {
                *start = Some(previous);
                Ok(true)
            }
            Self::Probing { count, start: Some(start) } => {
                *state = closed_form([start, &previous, state], count, work)?;
                Ok(false)
            }
        }
    }
}

/// Term `count` of the affine sequence that starts with these three, of which no neighbours are equal.
fn closed_form([x0, x1, x2]: [&Ratio; 3], count: &Ratio, work: &mut Workspace) -> Bounded {
    // The parts can be larger than the result, by a few times the size of the terms. Only the result is held to the limit.
    let change = work.widened(16 * (x0.bits() + x1.bits() + x2.bits()) + 64, |work| {
        let first_change = x1.subtract(x0, work)?;
        let slope = x2.subtract(x1, work)?.divide(&first_change, work)?;
        // The changes form a geometric series.
        let series = if slope == Ratio::ONE {
            count.clone()
        } else {
            let grown = slope.power(count, work)?.subtract(&Ratio::ONE, work)?;
            grown.divide(&slope.subtract(&Ratio::ONE, work)?, work)?
        };
        series.multiply(&first_change, work)
    })?;
    change.add(x0, work)
}
