//! Sums of two floats, which hold about 106 bits, and the test of whether an estimate decides a rounding.

pub const fn two_to(power: i64) -> f64 {
    f64::from_bits(((1023 + power) as u64) << 52)
}

/// Adding this rounds a float below 2⁵¹ to an integer, which is then in the low bits of the sum.
pub const ROUNDER: f64 = 1.5 * two_to(52);

/// Whether `x` is from `least` up to `bound`, neither of which is negative. It takes one branch.
#[inline(always)]
pub fn is_within(x: f64, least: f64, bound: f64) -> bool {
    (least.to_bits()..bound.to_bits()).contains(&x.to_bits())
}

/// `a * b + c`, with one rounding if `FUSED` and else with two. Error bounds must allow for both.
#[inline(always)]
pub const fn multiply_add<const FUSED: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}

/// `high + low`. The operations on two of these are good to 2⁻¹⁰³, relatively, short of overflow and underflow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    pub high: f64,
    pub low: f64,
}

impl Pair {
    pub const fn new(high: f64, low: f64) -> Self {
        Self { high, low }
    }

    pub const fn of(float: f64) -> Self {
        Self::new(float, 0.0)
    }

    /// The exact sum, by Knuth's method.
    #[inline(always)]
    pub const fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self::new(high, (a - (high - from_b)) + (b - from_b))
    }

    /// The exact sum, if `larger` is zero or has at least the exponent of `smaller`.
    #[inline(always)]
    pub const fn ordered_sum(larger: f64, smaller: f64) -> Self {
        let high = larger + smaller;
        Self::new(high, (larger - high) + smaller)
    }

    /// The exact product. Without a fused multiply-add it takes Dekker's method.
    #[inline(always)]
    pub const fn product<const FUSED: bool>(a: f64, b: f64) -> Self {
        let high = a * b;
        if FUSED {
            return Self::new(high, a.mul_add(b, -high));
        }
        let (a, b) = (Self::halves(a), Self::halves(b));
        Self::new(high, a.high * b.high - high + a.high * b.low + a.low * b.high + a.low * b.low)
    }

    /// As two floats of 26 bits.
    #[inline(always)]
    pub const fn halves(float: f64) -> Self {
        let spread = float * (two_to(27) + 1.0);
        let high = spread - (spread - float);
        Self::new(high, float - high)
    }

    /// `factor` must be a power of two, or minus one.
    #[inline(always)]
    pub const fn scaled(self, factor: f64) -> Self {
        Self::new(self.high * factor, self.low * factor)
    }

    pub const fn plus(self, other: Self) -> Self {
        let (highs, lows) = (Self::sum(self.high, other.high), Self::sum(self.low, other.low));
        let partial = Self::ordered_sum(highs.high, highs.low + lows.high);
        Self::ordered_sum(partial.high, partial.low + lows.low)
    }

    #[inline(always)]
    pub const fn times<const FUSED: bool>(self, other: Self) -> Self {
        let highs = Self::product::<FUSED>(self.high, other.high);
        let crossed = multiply_add::<FUSED>(self.high, other.low, self.low * other.high);
        Self::ordered_sum(highs.high, highs.low + crossed)
    }

    /// This one is good to 2⁻¹⁰¹. Its `high` may be three units off.
    #[inline(always)]
    pub const fn over<const FUSED: bool>(self, divisor: Self) -> Self {
        let reciprocal = 1.0 / divisor.high;
        let high = self.high * reciprocal;
        let back = Self::product::<FUSED>(high, divisor.high);
        let rest = ((self.high - back.high) - back.low) + multiply_add::<FUSED>(-high, divisor.low, self.low);
        Self::new(high, rest * reciprocal)
    }

    /// `1 - c₀ x (1 - c₁ x (1 - …))`, with each `c` as a fraction, the innermost first.
    pub fn alternating_series(x: Self, ratios: impl Iterator<Item = (u32, u32)>) -> Self {
        ratios.fold(Self::of(1.0), |inner, (numerator, denominator)| {
            let ratio = Self::of(-f64::from(numerator)).over::<false>(Self::of(denominator.into()));
            Self::of(1.0).plus(x.times::<false>(ratio).times::<false>(inner))
        })
    }
}

/// A value that is known to within an error, which must also cover one rounding of `value.low`.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub value: Pair,
    pub error: f64,
}

impl Estimate {
    #[inline(always)]
    pub fn relative(value: Pair, error: f64) -> Self {
        Self { value, error: value.high.abs() * error }
    }

    /// The float that all the values in its range round to, if there is one.
    #[inline(always)]
    pub fn rounded(self) -> Option<f64> {
        let Self { value: Pair { high, low }, error } = self;
        // The lower end is never above the other, and on x86 `>=` takes one branch where `==` takes two.
        (high + (low - error) >= high + (low + error)).then_some(high + low)
    }
}
