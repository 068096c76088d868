//! The sizes, in bits, at which one algorithm gives way to the next. Each was measured on x86-64.
//! Unit tests use far smaller ones, so that a quick test crosses them all and recurses deeply.

const fn bits(measured: usize, in_tests: usize) -> usize {
    if cfg!(test) { in_tests } else { measured }
}

/// A product this long takes tens of microseconds, beside which reading the clock costs nothing.
pub const WATCHED_PRODUCT: usize = bits(1 << 15, 64);
/// A product this long takes a few tenths of a second, so a longer one is made in pieces if it may have to stop.
pub const UNBROKEN_PRODUCT: usize = bits(1 << 25, 4096);
/// The same for the quotient of a divisor that is too short for Newton's method.
pub const UNBROKEN_QUOTIENT: usize = bits(1 << 22, 1024);
/// From here on, in both divisor and quotient, multiplying by a reciprocal beats dividing.
pub const NEWTON: usize = bits(3000 * 64, 256);
/// From here on a gcd is taken by halving.
pub const GCD_BY_HALVING: usize = bits(500 * 64, 256);
/// Below this, halving no longer recurses.
pub const RECURSIVE_HALVING: usize = bits(160 * 64, 400);
/// From here on a number is printed by halves.
pub const PRINTING_BY_HALVES: usize = bits(6000 * 64, 512);
