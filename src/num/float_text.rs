//! Floats as text, in the manner of Java and of C.

use std::fmt::{self, Write};

/// A number's decimal digits, with no zero at either end, and the power of ten of the first.
struct Digits {
    buffer: [u8; 24],
    length: usize,
    exponent: i32,
}

impl Digits {
    /// Takes apart a positive number written as `12.5`, `0.01` or `1.5e-7`.
    fn parse(text: &str) -> Self {
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let whole_length = mantissa.find('.').unwrap_or(mantissa.len());
        let exponent = exponent.parse::<i32>().unwrap_or(0) + whole_length as i32 - 1;
        let mut digits = Self { buffer: [0; 24], length: 0, exponent };
        for digit in mantissa.trim_end_matches(['0', '.']).bytes().filter(u8::is_ascii_digit) {
            if digits.length == 0 && digit == b'0' {
                digits.exponent -= 1;
            } else {
                digits.buffer[digits.length] = digit;
                digits.length += 1;
            }
        }
        digits
    }

    /// Writes the digits with `whole` of them before the point, and `no_fraction` if none comes after it.
    fn write(&self, out: &mut fmt::Formatter<'_>, whole: i32, no_fraction: &str) -> fmt::Result {
        let digit = |index: i32| match usize::try_from(index) {
            Ok(index) if index < self.length => char::from(self.buffer[index]),
            _ => '0',
        };
        ((whole - 1).min(0)..whole).try_for_each(|index| out.write_char(digit(index)))?;
        if whole >= self.length as i32 {
            return out.write_str(no_fraction);
        }
        out.write_char('.')?;
        (whole..self.length as i32).try_for_each(|index| out.write_char(digit(index)))
    }
}

/// Displays as Java's `Double.toString` does, with the shortest digits that read back the same.
pub struct Java(pub f64);

impl fmt::Display for Java {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_nan() {
            return out.write_str("NaN");
        }
        if self.0.is_sign_negative() {
            out.write_char('-')?;
        }
        let digits = match self.0.abs() {
            0.0 => return out.write_str("0.0"),
            f64::INFINITY => return out.write_str("Infinity"),
            // Java takes the nearest of two digits where one would do, which only differs for the least floats.
            size if size < 1e-322 => Digits::parse(&format!("{size:.1e}")),
            // Not `std`'s shortest form, which breaks an exact tie upward instead of to the even digit.
            size => Digits::parse(ryu::Buffer::new().format_finite(size)),
        };
        if (-3..7).contains(&digits.exponent) {
            return digits.write(out, digits.exponent + 1, ".0");
        }
        digits.write(out, 1, ".0")?;
        write!(out, "E{}", digits.exponent)
    }
}

/// Displays as C's `%.{DIGITS}g` does, but never puts a sign on `nan`.
pub struct Significant<const DIGITS: usize>(pub f64);

impl<const DIGITS: usize> fmt::Display for Significant<DIGITS> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_nan() {
            return out.write_str("nan");
        }
        if self.0.is_sign_negative() {
            out.write_char('-')?;
        }
        let digits = match self.0.abs() {
            f64::INFINITY => return out.write_str("inf"),
            size if size < 10u64.pow(DIGITS as u32) as f64 && size == size.floor() => {
                return write!(out, "{}", size as u64);
            }
            size => Digits::parse(&format!("{size:.*e}", DIGITS - 1)),
        };
        if (-4..DIGITS as i32).contains(&digits.exponent) {
            return digits.write(out, digits.exponent + 1, "");
        }
        digits.write(out, 1, "")?;
        write!(out, "e{:+03}", digits.exponent)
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
            prop_assert_eq!(parse_java(&Java(value).to_string()).map(f64::to_bits), Some(value.to_bits()));
        }
    }
}
