//! The functions to hundreds of bits, by their plain series. This takes tens of microseconds, and settles the roundings
//! that no estimate in floats can. The tests use it as their reference.

use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, Signed, Zero};

use super::pair::two_to;

/// Bits after the point. Searches of all doubles have found no result that needs more than about 130 to be rounded, and
/// the least single is 2⁻¹⁴⁹.
const PLACES: usize = 448;
/// A result's bits from here on may be wrong. Dropping them makes a result that is exactly a tie look like one.
const TRUSTED_BITS: u64 = 200;

/// A number in fixed point. Each function here is good to some 2⁻⁴²⁰, times its result if that is above 1.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Exact(BigInt);

impl Exact {
    /// It must be finite. Any bits below the last place are lost.
    pub fn of(float: f64) -> Self {
        Self(scaled(float, PLACES))
    }

    pub fn one() -> Self {
        Self::of(1.0)
    }

    pub fn pi() -> Self {
        Self(pi(PLACES))
    }

    pub fn sin(x: f64) -> Self {
        let angle = Self::within_a_turn(x);
        Self::series(angle.clone(), &-(angle.clone() * angle), |n| 2 * n * (2 * n + 1))
    }

    pub fn cos(x: f64) -> Self {
        let angle = Self::within_a_turn(x);
        Self::series(Self::one(), &-(angle.clone() * angle), |n| 2 * n * (2 * n - 1))
    }

    pub fn atan(x: f64) -> Self {
        Self::of(x).arctangent()
    }

    /// It takes as many more places of π as `x` has before its point.
    fn within_a_turn(x: f64) -> Self {
        let extra = Self::of(x).0.bits().saturating_sub(PLACES as u64) as usize;
        Self((scaled(x, PLACES + extra) % (pi(PLACES + extra) << 1)) >> extra)
    }

    /// Each term is the one before, times `factor`, over the divisor for its number.
    fn series(first: Self, factor: &Self, divisor: impl Fn(u32) -> u32) -> Self {
        let next = |(n, term): &(u32, BigInt)| Some((n + 1, ((term * &factor.0) >> PLACES) / divisor(n + 1)));
        let terms = std::iter::successors(Some((0, first.0)), next).map(|(_, term)| term);
        Self(terms.take_while(|term| !term.is_zero()).sum())
    }

    /// `x + x s/3 + x s²/5 + …`, for a small `s`.
    fn odd_series(self, s: &Self) -> Self {
        let powers = std::iter::successors(Some(self.0), |power| Some((power * &s.0) >> PLACES));
        Self(powers.zip((1u32..).step_by(2)).map(|(power, n)| power / n).take_while(|term| !term.is_zero()).sum())
    }

    pub fn arctangent(self) -> Self {
        // tan(a/2) = tan a / (1 + sqrt(1 + tan² a)), three times over.
        let small = (0..3).fold(self, |x, _| x.clone() / (Self::one() + (Self::one() + x.squared()).sqrt()));
        let square = small.squared();
        Self(small.odd_series(&-square).0 << 3)
    }

    /// For a size up to 1,024.
    pub fn exp(self) -> Self {
        let root = Self::series(Self::one(), &Self(self.0 >> 10), |n| n);
        (0..10).fold(root, |power, _| power.squared())
    }

    /// It must be above 0.
    pub fn ln(self) -> Self {
        let from_one_to_two = |x: Self| {
            let ratio = (x.clone() - Self::one()) / (x + Self::one());
            let square = ratio.squared();
            ratio.odd_series(&square).0 << 1
        };
        let twos = self.0.bits() - 1;
        let mantissa = Self((self.0 << PLACES) >> twos);
        Self(from_one_to_two(mantissa) + from_one_to_two(Self::of(2.0)) * (twos as i64 - PLACES as i64))
    }

    pub fn squared(&self) -> Self {
        Self((&self.0 * &self.0) >> PLACES)
    }

    pub fn sqrt(self) -> Self {
        Self((self.0 << PLACES).sqrt())
    }

    /// The nearest, for a size from 2⁻²⁰⁰ to 2⁹⁰⁰.
    pub fn to_double(&self) -> f64 {
        self.nearest(f64::MANTISSA_DIGITS, 0)
    }

    pub fn to_single(&self) -> f32 {
        self.nearest(f32::MANTISSA_DIGITS, PLACES as u64 - 149) as f32
    }

    /// The nearest number of so many bits, none of them below the `lowest`. A tie goes to the even one.
    fn nearest(&self, bits: u32, lowest: u64) -> f64 {
        let noise = self.0.bits().saturating_sub(TRUSTED_BITS);
        let size = shifted_to_nearest(&self.0.abs(), noise) << noise;
        let dropped = size.bits().saturating_sub(bits.into()).max(lowest);
        let mantissa = u64::try_from(shifted_to_nearest(&size, dropped)).expect("it has at most 54 bits");
        let size = mantissa as f64 * two_to(dropped as i64 - PLACES as i64);
        if self.0.is_negative() { -size } else { size }
    }
}

fn shifted_to_nearest(size: &BigInt, places: u64) -> BigInt {
    let floor = size >> places;
    let is_half_or_more = places > 0 && size.bit(places - 1);
    let goes_up = is_half_or_more && (floor.is_odd() || size.trailing_zeros() < Some(places - 1));
    floor + u8::from(goes_up)
}

fn scaled(float: f64, places: usize) -> BigInt {
    let (mantissa, exponent, sign) = float.integer_decode();
    ((BigInt::from(mantissa) << (places + (exponent + 1075) as usize)) >> 1075) * sign
}

/// By Machin's formula: π/4 = 4 atan(1/5) - atan(1/239).
pub fn pi(places: usize) -> BigInt {
    const SPARE: usize = 16;
    let of_reciprocal = |n: i32| -> BigInt {
        let first = (BigInt::from(1) << (places + SPARE)) / n;
        let powers = std::iter::successors(Some(first), |power| Some(power / -(n * n)));
        powers.take_while(|power| !power.is_zero()).zip((1u32..).step_by(2)).map(|(power, odd)| power / odd).sum()
    };
    (of_reciprocal(5) * 16 - of_reciprocal(239) * 4) >> SPARE
}

impl Add for Exact {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Exact {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Mul for Exact {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self((self.0 * other.0) >> PLACES)
    }
}

impl Div for Exact {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self((self.0 << PLACES) / other.0)
    }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}
