//! `mvm help LANGUAGE`. clap gives the help of a subcommand.

use std::ffi::OsString;

use clap::Command;
use mvm::Dialect;

use super::report::{Outcome, Status, usage};
use super::{terminal, words};

/// Answers `mvm help TOPIC`, unless the topic is a subcommand or `words` are some other call.
pub fn answer(words: &[OsString], cli: impl Fn() -> Command) -> Option<Outcome> {
    let [_, first, topic] = words else { return None };
    let topic = topic.to_string_lossy();
    if first != "help" || topic == "help" || topic.starts_with('-') {
        return None;
    }
    if let Some(dialect) = language(&topic) {
        return Some(terminal::print(page(dialect).as_bytes()).map(|()| Status::Success));
    }
    let cli = cli();
    if cli.find_subcommand(&*topic).is_some() {
        return None;
    }
    let languages = Dialect::ALL.iter().map(|dialect| dialect.name());
    let topics: Vec<&str> = cli.get_subcommands().map(Command::get_name).chain(languages).collect();
    let help = match words::nearest(&topic, &topics) {
        Some(topic) => format!("did you mean `mvm help {topic}`?"),
        None => format!("there is help on {}", topics.join(", ")),
    };
    Some(Err(usage(format!("{} is neither a command nor a language", terminal::quote(&topic))).with_help(help)))
}

/// By its name, its title or an extension.
fn language(topic: &str) -> Option<Dialect> {
    Dialect::ALL.iter().copied().find(|dialect| {
        let names = [dialect.name(), dialect.crib().title];
        names.iter().chain(dialect.extensions()).any(|name| name.eq_ignore_ascii_case(topic.trim_start_matches('.')))
    })
}

fn page(dialect: Dialect) -> String {
    let (crib, extension) = (dialect.crib(), dialect.extensions()[0]);
    format!("{crib}\n\nIts files end in .{extension}. Try it with `mvm repl -d {dialect}`.\n")
}
