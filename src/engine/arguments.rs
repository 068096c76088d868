//! A Floor function's arguments, as a user types them.

use num_rational::BigRational;

use crate::bytecode::Routine;
use crate::num::ratio::{NumberForm, Ratio};
use crate::source::{Error, ErrorKind, quote};

/// Reads `word` for one of the function's parameters.
pub fn parse(function: &Routine, parameter: &str, word: &str, form: NumberForm) -> Result<BigRational, Error> {
    let terms = terms(word, form);
    if let Some(value) = terms.clone().and_then(quotient) {
        return Ok(value);
    }
    let fault = match form {
        _ if terms.is_some() => "has a denominator of 0",
        NumberForm::Hexadecimal => "is not a hexadecimal integer or fraction",
        NumberForm::Binary => "is not a binary integer or fraction",
        _ => "is not an integer or a fraction",
    };
    let help = match meant(word).filter(|_| form == NumberForm::Decimal) {
        Some(value) => format!("write it as `{value}`; {}", signature(function)),
        None => signature(function),
    };
    let message = format!("the argument {} for {} {fault}", quote(word), quote(parameter));
    Err(Error::new(ErrorKind::Usage, message).with_help(help))
}

/// Says which arguments a function takes.
pub fn signature(function: &Routine) -> String {
    let parameters = if function.parameters.is_empty() { "none".to_owned() } else { list(&function.parameters) };
    format!("{} takes {parameters}", quote(&function.name))
}

pub fn list(names: &[String]) -> String {
    names.iter().take(20).map(|name| quote(name)).collect::<Vec<_>>().join(", ")
}

/// The numerator and the denominator. In a text, a `/` is a character like any other.
fn terms(word: &str, form: NumberForm) -> Option<[BigRational; 2]> {
    match word.split_once('/').filter(|_| form != NumberForm::Text) {
        Some((numerator, denominator)) => Some([form.parse(numerator)?, form.parse(denominator)?]),
        None => Some([form.parse(word)?, BigRational::from_integer(1.into())]),
    }
}

/// Through [`Ratio`], since `BigRational` takes quadratic time to reduce a fraction.
fn quotient(terms: [BigRational; 2]) -> Option<BigRational> {
    let [numerator, denominator] = terms.map(|term| term.into_raw().0);
    Ratio::from_fraction(numerator, denominator).map(|ratio| ratio.to_rational())
}

/// The exact value of a short number that has a point, an exponent, or a typeset minus or slash.
fn meant(word: &str) -> Option<BigRational> {
    const LONGEST: usize = 40;
    let word = (word.len() <= LONGEST).then(|| word.trim().replace(['−', '–'], "-").replace(['⁄', '∕', '÷'], "/"))?;
    if word.contains('/') {
        return terms(&word, NumberForm::Decimal).and_then(quotient);
    }
    let (significand, exponent) = word.split_once(['e', 'E']).unwrap_or((&word, "0"));
    let (whole, decimals) = significand.split_once('.').unwrap_or((significand, ""));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() as usize <= LONGEST)?;
    let digits = NumberForm::Decimal.parse(&format!("{whole}{decimals}")).filter(|_| !decimals.contains(['+', '-']))?;
    Some(digits * BigRational::from_integer(10.into()).pow(exponent - decimals.len() as i32))
}
