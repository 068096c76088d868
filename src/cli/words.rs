//! Puts the words of a command line in a form that clap reads as they were meant.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};
use mvm::Error;

use super::report::usage;
use super::terminal::quote;

/// Adds the `run` of `mvm FILE`, and keeps words such as `-0x1f` from being taken for flags.
pub fn arrange(mut words: Vec<OsString>, cli: impl Fn() -> Command) -> Result<Vec<OsString>, Error> {
    let Some(first) = words.get(1).map(|word| word.to_string_lossy().into_owned()) else { return Ok(words) };
    if matches!(&*first, "help" | "-h" | "--help" | "-V" | "--version") {
        return Ok(words);
    }
    let mut cli = cli();
    if cli.find_subcommand(&first).is_none() {
        if !first.starts_with('-') && !Path::new(&words[1]).exists() {
            return Err(neither(&first, &cli));
        }
        words.insert(1, "run".into());
    }
    if words.iter().any(looks_negative) {
        cli.build();
        let rest = words.split_off(2);
        if let Some(subcommand) = cli.find_subcommand(&words[1]) {
            words.extend(operands_last(rest, subcommand));
        }
    }
    Ok(words)
}

fn neither(word: &str, cli: &Command) -> Error {
    let names: Vec<&str> = cli.get_subcommands().map(Command::get_name).collect();
    let help = match nearest(word, &names) {
        Some(name) => format!("did you mean `mvm {name}`?"),
        None => format!("the commands are {}", names.join(", ")),
    };
    usage(format!("{} is neither a command nor a file", quote(word))).with_help(help)
}

/// The name that `word` is likely a misspelling of.
pub fn nearest<'a>(word: &str, names: &[&'a str]) -> Option<&'a str> {
    let distance = |name: &&str| strsim::osa_distance(name, &word.to_lowercase());
    names.iter().copied().filter(|name| distance(name) <= name.len() / 3).min_by_key(distance)
}

/// No option starts with a digit or a point.
fn looks_negative(word: &OsString) -> bool {
    matches!(word.as_encoded_bytes(), [b'-', b'0'..=b'9' | b'.', ..])
}

/// The options, each joined to its value; `--`; and the rest.
fn operands_last(words: Vec<OsString>, command: &Command) -> Vec<OsString> {
    let mut options = Vec::new();
    let mut operands = vec![OsString::from("--")];
    let mut words = words.into_iter();
    while let Some(mut word) = words.next() {
        if word == "--" {
            break;
        }
        if word == "-" || looks_negative(&word) || !word.as_encoded_bytes().starts_with(b"-") {
            operands.push(word);
            continue;
        }
        if awaits_value(&word.to_string_lossy(), command)
            && let Some(value) = words.next()
        {
            word.extend([OsString::from("="), value]);
        }
        options.push(word);
    }
    options.into_iter().chain(operands).chain(words).collect()
}

fn awaits_value(option: &str, command: &Command) -> bool {
    let takes_value = |is_meant: &dyn Fn(&Arg) -> bool| {
        command.get_arguments().any(|arg| is_meant(arg) && arg.get_action().takes_values())
    };
    if let Some(name) = option.strip_prefix("--") {
        return takes_value(&|arg| arg.get_long() == Some(name));
    }
    // In a cluster such as `-Xe`, whatever follows the first letter that takes a value is that value.
    let first = option.char_indices().find(|&(_, letter)| takes_value(&|arg| arg.get_short() == Some(letter)));
    first.is_some_and(|(index, _)| index + 1 == option.len())
}
