//! Floats as text, in the manner of Java and of C.

use std::fmt::{self, Write};

use num_traits::Float;

/// Decimal digits, with no zero at either end, and the power of ten of the first. They may be in two pieces.
struct Digits<'a> {
    pieces: [&'a str; 2],
    exponent: i32,
}

impl<'a> Digits<'a> {
    /// Takes apart a positive number written as `12`, `12.5`, `0.01` or `1.5e-7`.
    fn of(text: &'a str) -> Self {
        let split = |text: &'a str, mark: u8| match text.bytes().position(|byte| byte == mark) {
            Some(place) => (&text[..place], &text[place + 1..]),
            None => (text, ""),
        };
        let (mantissa, exponent) = split(text, b'e');
        let (whole, fraction) = split(mantissa, b'.');
        let exponent = exponent.parse::<i32>().unwrap_or(0);
        match (whole, without_last_zeros(fraction)) {
            ("0", fraction) => {
                let digits = fraction.trim_start_matches('0');
                Self { pieces: [digits, ""], exponent: exponent - 1 - (fraction.len() - digits.len()) as i32 }
            }
            (_, "") => Self::of_integer(whole, exponent),
            (_, fraction) => Self { pieces: [whole, fraction], exponent: exponent + whole.len() as i32 - 1 },
        }
    }

    /// Those of `digits` times ten to the `power`.
    fn of_integer(digits: &'a str, power: i32) -> Self {
        Self { pieces: [without_last_zeros(digits), ""], exponent: power + digits.len() as i32 - 1 }
    }

    /// Writes the first digit, and then a point and the others; or `no_fraction` if there are none.
    fn write_mantissa(&self, out: &mut impl Write, no_fraction: &str) -> fmt::Result {
        match (self.pieces[0].split_at(1), self.pieces[1]) {
            ((first, ""), "") => write_all(out, [first, no_fraction]),
            ((first, rest), last) => write_all(out, [first, ".", rest, last]),
        }
    }
}

fn without_last_zeros(digits: &str) -> &str {
    &digits[..digits.bytes().rposition(|digit| digit != b'0').map_or(0, |last| last + 1)]
}

#[inline(always)]
fn write_all<const COUNT: usize>(out: &mut impl Write, pieces: [&str; COUNT]) -> fmt::Result {
    pieces.into_iter().try_for_each(|piece| out.write_str(piece))
}

/// The integer that `size` is, if it is one below `bound`. It has no `floor`, which on plain x86-64 is a call.
#[inline(always)]
fn whole(size: f64, bound: f64) -> Option<u64> {
    (size < bound && (size as i64) as f64 == size).then_some(size as i64 as u64)
}

/// Is written as Java's `Double.toString` does, with the shortest digits that read back the same.
pub struct Java(pub f64);

impl Java {
    pub fn write(&self, out: &mut impl Write) -> fmt::Result {
        if self.0.is_nan() {
            return out.write_str("NaN");
        }
        if self.0.is_sign_negative() {
            out.write_str("-")?;
        }
        let size = self.0.abs();
        let mut integer = itoa::Buffer::new();
        // Not `std`'s shortest form, which breaks an exact tie upward instead of to the even digit.
        let mut shortest = ryu::Buffer::new();
        let least;
        let digits = match whole(size, 1e15) {
            Some(whole @ ..10_000_000) => return write_all(out, [integer.format(whole), ".0"]),
            Some(whole) => Digits::of_integer(integer.format(whole), 0),
            None if (1e-3..1e7).contains(&size) => return out.write_str(shortest.format_finite(size)),
            None if size == f64::INFINITY => return out.write_str("Infinity"),
            // Java takes the nearest of two digits where one would do, which only differs for the least floats.
            None if size <= 1e-322 => {
                least = format!("{size:.1e}");
                Digits::of(&least)
            }
            None => Digits::of(shortest.format_finite(size)),
        };
        digits.write_mantissa(out, ".0")?;
        write_all(out, ["E", itoa::Buffer::new().format(digits.exponent)])
    }
}

/// Is written as C's `%.{DIGITS}g` does, but never with a sign on `nan`. `DIGITS` is at most 15.
pub struct Significant<const DIGITS: usize>(pub f64);

impl<const DIGITS: usize> Significant<DIGITS> {
    const BOUND: u64 = 10u64.pow(DIGITS as u32);

    pub fn write(&self, out: &mut impl Write) -> fmt::Result {
        const ZEROS: &str = "00000000000000";
        if self.0.is_nan() {
            return out.write_str("nan");
        }
        if self.0.is_sign_negative() {
            out.write_str("-")?;
        }
        let size = self.0.abs();
        let mut integer = itoa::Buffer::new();
        let (rounded, power) = match whole(size, Self::BOUND as f64) {
            Some(whole) => return out.write_str(integer.format(whole)),
            None if size == f64::INFINITY => return out.write_str("inf"),
            None => Self::round_in_integers(size).unwrap_or_else(|| Self::round_as_text(size)),
        };
        let digits = Digits::of_integer(integer.format(rounded), power);
        let (text, exponent) = (digits.pieces[0], digits.exponent);
        if !(-4..DIGITS as i32).contains(&exponent) {
            digits.write_mantissa(out, "")?;
            let (sign, padding) = (if exponent < 0 { "e-" } else { "e+" }, if exponent.abs() < 10 { "0" } else { "" });
            return write_all(out, [sign, padding, itoa::Buffer::new().format(exponent.abs())]);
        }
        match usize::try_from(exponent).map(|exponent| exponent + 1) {
            Err(_) => write_all(out, ["0.", &ZEROS[..(-1 - exponent) as usize], text]),
            Ok(before) if before < text.len() => write_all(out, [&text[..before], ".", &text[before..]]),
            Ok(before) => write_all(out, [text, &ZEROS[..before - text.len()]]),
        }
    }

    /// The digits as an integer, and the power of ten of the last. `None` if that takes more than 128 bits.
    fn round_in_integers(size: f64) -> Option<(u64, i32)> {
        let (mantissa, twos, _) = size.integer_decode();
        // 1233 / 4096 is log₁₀ 2, near enough that this is the right power or one too low.
        let mut power = (((i32::from(twos) + 52) * 1233) >> 12) + 1 - DIGITS as i32;
        loop {
            // mantissa 2^twos / 10^power, as a fraction.
            let scale = |fives: i32, twos: i32| {
                5u128.checked_pow(fives.max(0) as u32)?.checked_mul(1u128.checked_shl(twos.max(0) as u32)?)
            };
            let numerator = scale(-power, i32::from(twos) - power)?.checked_mul(mantissa.into())?;
            let denominator = scale(power, power - i32::from(twos))?;
            let floor = if power <= 0 { numerator >> denominator.trailing_zeros() } else { numerator / denominator };
            if floor < Self::BOUND.into() {
                let rest = numerator - floor * denominator;
                let goes_up = rest > denominator - rest || (rest == denominator - rest && floor % 2 == 1);
                return Some((floor as u64 + u64::from(goes_up), power));
            }
            power += 1;
        }
    }

    #[cold]
    fn round_as_text(size: f64) -> (u64, i32) {
        let text = format!("{size:.*e}", DIGITS - 1).replace('.', "");
        let parts = text.split_once('e').and_then(|(digits, first)| digits.parse().ok().zip(first.parse::<i32>().ok()));
        let (digits, first) = parts.expect("that is the form that was asked for");
        (digits, first + 1 - DIGITS as i32)
    }
}

impl<const DIGITS: usize> fmt::Display for Significant<DIGITS> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(out)
    }
}

/// Reads digits with an optional point and exponent, and no sign.
pub fn parse_decimal(text: &str) -> Option<f64> {
    // `std` takes exactly these forms, and words such as `inf` too.
    text.starts_with(|first: char| first.is_ascii_digit() || first == '.').then(|| text.parse().ok())?
}

/// Like [`parse_decimal`], but refuses a number that overflows, or is not zero yet below the normal range.
pub fn parse_normal_decimal(text: &str) -> Option<f64> {
    let is_written_as_zero =
        || text.split(['e', 'E']).next().is_some_and(|digits| digits.trim_matches(['0', '.']).is_empty());
    parse_decimal(text).filter(|value| value.is_normal() || is_written_as_zero())
}

/// Splits off an optional `+` or `-`, as 1 or -1.
pub fn split_sign(text: &str) -> (f64, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Reads whatever [`Java`] writes, and any signed decimal.
pub fn parse_java(word: &str) -> Option<f64> {
    let (sign, size) = split_sign(word);
    let size = match size {
        "Infinity" => f64::INFINITY,
        "NaN" => f64::NAN,
        _ => parse_decimal(size)?,
    };
    Some(sign * size)
}

/// Reads a whole word as C's `strtod` does, within the range of [`parse_normal_decimal`].
pub fn parse_c(word: &str) -> Option<f64> {
    // Most are digits and points alone, which need no copy in lower case.
    if word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return parse_normal_decimal(word);
    }
    let lower_case = word.to_ascii_lowercase();
    let (sign, size) = split_sign(&lower_case);
    let is_payload = |text: &str| text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let size = match size {
        "inf" | "infinity" => f64::INFINITY,
        "nan" => f64::NAN,
        _ if size.strip_prefix("nan(").and_then(|rest| rest.strip_suffix(')')).is_some_and(is_payload) => f64::NAN,
        _ => size.strip_prefix("0x").map_or_else(|| parse_normal_decimal(size), parse_hexadecimal)?,
    };
    Some(sign * size)
}

/// The single nearest to the number that `text` starts with, as a calculator spells it; or 0 if it starts with none.
pub fn parse_calculator_single(text: &str) -> f32 {
    fn split_minus(text: &str) -> (&str, &str) {
        text.strip_prefix(['⁻', '-', '~']).map_or(("", text), |rest| ("-", rest))
    }
    fn split_digits(text: &str) -> (&str, &str) {
        text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
    }
    let (sign, rest) = split_minus(text);
    let (whole, rest) = split_digits(rest);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    let (exponent_sign, rest) = split_minus(rest.strip_prefix('ᴇ').unwrap_or_default());
    format!("{sign}{whole}.{fraction}e{exponent_sign}0{}", split_digits(rest).0).parse().unwrap_or(0.0)
}

/// Reads what follows `0x`, as in `1f` or `1.8p3`.
fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (mantissa, exponent) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut bits = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if bits >> 60 == 0 {
            bits = bits << 4 | digit;
        } else {
            // Digits beyond the precision matter only in breaking a tie.
            bits |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // Two factors, since the whole power may be out of range when the product is not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    let value = bits as f64 * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
    (value.is_normal() || bits == 0).then_some(value)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn java(value: f64) -> String {
        let mut text = String::new();
        Java(value).write(&mut text).unwrap();
        text
    }

    #[test]
    fn shortest_digits_follow_java() {
        let texts =
            "0.0 -0.0 9999999.0 1.0E7 1.23E10 1.00000005E7 0.001 9.9E-4 1.0E-5 1.5E-7 1.0E15 1.0E23 4.9E-324 9.9E-323";
        for text in texts.split(' ') {
            assert_eq!(java(text.parse().unwrap()), text);
        }
    }

    #[test]
    fn significant_digits_follow_c() {
        let cases = [
            (0.0001, "0.0001"),
            (0.00001, "1e-05"),
            (1e15, "1e+15"),
            (999_999_999_999_999.9, "1e+15"),
            (100_000_000_000_000.5, "100000000000000"),
            (100_000_000_000_001.5, "100000000000002"),
            (-0.0, "-0"),
            (99.999_999_999_999_99, "100"),
            (-12.0625, "-12.0625"),
            (-1.5e-300, "-1.5e-300"),
        ];
        for (value, text) in cases {
            assert_eq!(Significant::<15>(value).to_string(), text);
        }
    }

    #[test]
    fn c_words_are_read_whole() {
        let cases = [
            ("0x1.8p1", Some(3.0)),
            ("-INF", Some(f64::NEG_INFINITY)),
            ("0e999", Some(0.0)),
            ("1e-310", None),
            ("0x", None),
            ("--1", None),
        ];
        for (word, value) in cases {
            assert_eq!(parse_c(word), value, "{word}");
        }
    }

    proptest! {
        #![proptest_config(crate::num::seeded_cases(5000))]

        #[test]
        fn java_text_reads_back(value in prop_oneof![any::<f64>(), -2e7..2e7, -0.01..0.01]) {
            prop_assert_eq!(parse_java(&java(value)).map(f64::to_bits), Some(value.to_bits()));
        }

        #[test]
        fn integers_round_as_text_does(mantissa in 1u64..1 << 53, shift in 0u32..53, twos in -130..130) {
            let size = (mantissa >> shift).max(1) as f64 * 2f64.powi(twos);
            let normal = |(digits, power): (u64, i32)| format!("{:e}", format!("{digits}e{power}").parse::<f64>().unwrap());
            if let Some(rounded) = Significant::<15>::round_in_integers(size) {
                prop_assert_eq!(normal(rounded), normal(Significant::<15>::round_as_text(size)));
            }
            if let Some(rounded) = Significant::<6>::round_in_integers(size) {
                prop_assert_eq!(normal(rounded), normal(Significant::<6>::round_as_text(size)));
            }
            prop_assert_eq!(Significant::<15>(size).to_string().parse::<f64>(), format!("{size:.14e}").parse());
        }
    }
}
