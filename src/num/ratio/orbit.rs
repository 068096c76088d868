//! Applying a function to its own result, without making the calls whose outcome is already certain.

use super::{Bounded, Bounds, Overrun, Ratio};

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
        match (count.as_integer(), kind) {
            _ if count.is_negative() || count.is_zero() => None,
            (None | Some(FEW..), IterationKind::Affine) => Some(Self::Probing { count, start: None }),
            (calls, _) => Some(Self::Counting { calls_left: calls.map_or(u64::MAX, i64::unsigned_abs) }),
        }
    }

    /// Moves `state` on, given the function's result for it, and says whether the function must be called again.
    #[inline]
    pub fn advance(&mut self, state: &mut Ratio, next: Ratio, bounds: &Bounds) -> Result<bool, Overrun> {
        if next == *state {
            return Ok(false);
        }
        let previous = std::mem::replace(state, next);
        match self {
            Self::Counting { calls_left } => {
                *calls_left -= 1;
                Ok(*calls_left > 0)
            }
            Self::Probing { start: start @ None, .. } => {
                *start = Some(previous);
                Ok(true)
            }
            Self::Probing { count, start: Some(start) } => {
                *state = closed_form([start, &previous, state], count, bounds)?;
                Ok(false)
            }
        }
    }
}

/// Term `count` of the affine sequence that starts with these three, of which no neighbours are equal.
fn closed_form([x0, x1, x2]: [&Ratio; 3], count: &Ratio, bounds: &Bounds) -> Bounded {
    // The parts can be larger than the result, by a few times the size of the terms. Only the result is held to the limit.
    let roomy = &bounds.widened(16 * (x0.bits() + x1.bits() + x2.bits()) + 64);
    let first_change = x1.clone().subtract(x0, roomy)?;
    let slope = x2.clone().subtract(x1, roomy)?.divide(&first_change, roomy)?;
    // The changes form a geometric series.
    let series = if slope == Ratio::ONE {
        count.clone()
    } else {
        let grown = slope.clone().power(count, roomy)?.subtract(&Ratio::ONE, roomy)?;
        grown.divide(&slope.subtract(&Ratio::ONE, roomy)?, roomy)?
    };
    series.multiply(&first_change, roomy)?.add(x0, bounds)
}
