//! The sizes, in bits, at which one algorithm gives way to the next. Each was measured on x86-64.
//! Unit tests use far smaller ones, so that a quick test crosses them all and recurses deeply.

const fn bits(measured: usize, in_tests: usize) -> usize {
    if cfg!(test) { in_tests } else { measured }
}

/// Up to here, in its shorter factor or its divisor, the schoolbook's method beats copying an integer over to dashu.
pub const SHORT_FACTOR: usize = bits(28 * 64, 256);
pub const SHORT_DIVISOR: usize = bits(32 * 64, 256);
/// A product this long takes tens of microseconds, beside which reading the clock costs nothing.
pub const WATCHED_PRODUCT: usize = bits(1 << 15, 64);
/// A product this long takes a few tenths of a second, so a longer one is made in pieces if it may have to stop.
pub const UNBROKEN_PRODUCT: usize = bits(1 << 25, 4096);
/// A longer quotient is made in pieces too, where its divisor is too short for Newton's method.
pub const UNBROKEN_QUOTIENT: usize = bits(1 << 22, 1024);
/// From here on, in both divisor and quotient, multiplying by a reciprocal beats dividing.
pub const NEWTON: usize = bits(3000 * 64, 256);
/// From here on a gcd is taken by halving.
pub const GCD_BY_HALVING: usize = bits(1800 * 64, 256);
/// Below this, halving no longer recurses.
pub const RECURSIVE_HALVING: usize = bits(160 * 64, 400);
/// Printing a number this long takes about a tenth of a second, so a longer one is halved if it may have to stop.
pub const UNBROKEN_PRINTING: usize = bits(1 << 21, 512);
