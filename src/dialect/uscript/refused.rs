//! The statements that mvm does not run. Each is recognised in full, since a near miss is only text.

use super::hex;
use super::words::{BLANKS, after, duration, is_bound, is_positive, split_word};

#[derive(Clone, Copy, Debug)]
pub struct Refused<'a> {
    /// The keyword, or the call.
    pub word: &'a str,
    pub help: &'static str,
}

const PLUGINS: &str = "mvm runs the scripts that need no plugin and no debugger";
const STREAMS: &str = "pack and unpack bits in MATH, with `<<`, `>>`, `&`, `|` and `| HEX_32_BE`";
const THREADS: &str = "mvm runs nothing in the background; step through values with `i ?= REPEAT l 0, 1, 0.1`";

/// `P.C` or `P:1.C`, and then anything.
pub fn plugin_call(text: &str) -> Option<Refused<'_>> {
    fn after_capitals(text: &str) -> Option<&str> {
        let rest = text.strip_prefix(|first: char| first.is_ascii_uppercase())?;
        Some(rest.trim_start_matches(|next: char| next.is_ascii_uppercase() || next.is_ascii_digit() || next == '_'))
    }
    let (instance, command) = after_capitals(text)?.split_once('.')?;
    let rest = after_capitals(command)
        .filter(|_| instance.is_empty() || instance.strip_prefix(':').is_some_and(is_positive))?;
    Some(Refused { word: &text[..text.len() - rest.len()], help: PLUGINS })
}

/// What follows `?=`.
pub fn assignment(body: &str) -> Option<Refused<'_>> {
    stream(body)
        .or_else(|| stream_values(body).filter(|&(_, count)| count == 1).map(|(refused, _)| refused))
        .or_else(|| generator(body))
}

/// What follows `[=`.
pub fn array(list: &str) -> Option<Refused<'_>> {
    stream_values(list).map(|(refused, _)| refused)
}

/// A whole statement that has no other form.
pub fn statement(text: &str) -> Option<Refused<'_>> {
    let (word, rest) = split_word(text);
    let help = match word {
        "LOAD_PLUGIN" | "BREAKPOINT" => PLUGINS,
        "INCLUDE" if rest.len() > 2 && rest.starts_with('"') && rest.ends_with('"') => {
            "a script is one file; paste the other in"
        }
        "KILL" => THREADS,
        "GENERATOR" if after("STOP", rest) == Some("ALL") => THREADS,
        _ => return plugin_call(text),
    };
    Some(Refused { word, help })
}

fn stream(body: &str) -> Option<Refused<'_>> {
    let (word @ ("BITSTREAM" | "BYTESTREAM"), rest) = split_word(body) else { return None };
    let (fields, order) = rest.split_once('|').unwrap_or((rest, "REVERSE_BIT"));
    count_fields(fields, 3)?;
    matches!(order.trim_start_matches(BLANKS), "REVERSE_BIT" | "REVERSE_BYTE")
        .then_some(Refused { word, help: STREAMS })
}

/// With the number of fields that it reads.
fn stream_values(body: &str) -> Option<(Refused<'_>, usize)> {
    let (_, rest) = body.split_once('|').filter(|(source, _)| !source.is_empty())?;
    let (word, fields) = split_word(rest.trim_start_matches(BLANKS));
    let bounds = match word {
        "BITSTREAMVAL" => 2,
        "BYTESTREAMVAL" => 3,
        _ => return None,
    };
    Some((Refused { word, help: STREAMS }, count_fields(fields, bounds)?))
}

/// The number of fields such as `7:4:1`, if `text` is one or more with that many `bounds` each.
fn count_fields(text: &str, bounds: usize) -> Option<usize> {
    let tight = text.split(':').map(|piece| piece.trim_matches(BLANKS)).collect::<Vec<_>>().join(":");
    let fields: Vec<&str> = tight.split(BLANKS).filter(|field| !field.is_empty()).collect();
    let is_field = |field: &&str| field.split(':').count() == bounds && field.split(':').all(is_bound);
    (!fields.is_empty() && fields.iter().all(is_field)).then_some(fields.len())
}

fn generator(body: &str) -> Option<Refused<'_>> {
    const WAVES: [&str; 8] = ["LINEAR", "SAWTOOTH", "TRIANGLE", "SINE", "SQUARE", "EXP", "LOG", "RANDOM"];
    let (amount, rest) = split_word(after("GENERATOR", body)?);
    let (unit, rest) = split_word(rest);
    duration(amount, unit)?;
    let parts: Vec<&str> = rest.split('|').map(|part| part.trim_matches(BLANKS)).collect();
    let (values, wave) = match parts[..] {
        [values, wave] => (values, wave),
        [values, wave, form] if form == "HEX" || hex::notation(form).is_some() => (values, wave),
        _ => return None,
    };
    let is_list = values.split(',').all(|value| is_bound(value.trim_matches(BLANKS)));
    let is_range = [3, 4].into_iter().any(|bounds| count_fields(values, bounds) == Some(1));
    (WAVES.contains(&wave) && (is_list || is_range)).then_some(Refused { word: split_word(body).0, help: THREADS })
}
