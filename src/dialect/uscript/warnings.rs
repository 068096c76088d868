//! The traps that a script's text alone shows.

use super::condition::{self, Comparison, Term};
use super::lines::{Line, Lines};
use super::numeric::Indexes;
use super::script::{Action, Script};
use super::statement::{self, Rounds, Source};
use super::{macros, math};
use crate::num::comparison::{Kind, Operator, is_digits};
use crate::num::float_text::{parse_decimal, split_sign};
use crate::source::{Problem, Report, name_length, quote};
use crate::text_macros::words::EVAL;

pub fn check(script: &Script<'_>, lines: &Lines<'_>, report: &mut Report) {
    let mut indexes = Indexes::default();
    for (action, line) in &script.actions {
        let mut warn = |part: &str, message: String, help: &str| report.warn(line.problem(part, message).help(help));
        undefined_macros(script, lines, line, &mut warn);
        if let Action::Assign { target, .. } = *action
            && indexes.get(target).is_some()
        {
            warn(
                target,
                format!("{} is the index of a running loop, which hides what is assigned here", quote(target)),
                "use another name",
            );
        }
        match *action {
            Action::Assign { source: Source::Math { expression, .. }, ref tree, .. }
            | Action::Show { expression, ref tree, .. } => {
                for problem in math::warnings::find(expression, tree.as_deref().unwrap_or_default()) {
                    report.warn(Problem { span: line.span_of(&expression[problem.span.range()]), ..problem });
                }
            }
            Action::Assign { source: Source::Plain(text), .. } => {
                near_miss(text, &mut warn);
                eval(text, &mut warn);
            }
            Action::Jump { condition: Some(text), .. } => eval(text, &mut warn),
            Action::Repeat { index, rounds, .. } => {
                if let Rounds::Until(text) = rounds {
                    eval(text, &mut warn);
                }
                indexes.enter(index.map(|name| (name, ())));
            }
            Action::EndRepeat { .. } => indexes.leave(),
            _ => {}
        }
    }
}

/// Takes the part of the line, the message and the advice.
type Warn<'w> = dyn FnMut(&str, String, &str) + 'w;

fn undefined_macros(script: &Script<'_>, lines: &Lines<'_>, line: &Line<'_>, warn: &mut Warn<'_>) {
    for found in macros::uses(&line.text) {
        let (name, is_array) = (found.name(), script.arrays.contains_key(found.name()));
        if script.names.contains(name) || (is_array && found.is_indexed()) || found.after.starts_with('$') {
            // The last of these may be the start of a name that a later pass completes.
        } else if is_array {
            warn(
                found.word,
                format!("the array {} never expands whole, so this stays as it is", quote(name)),
                "take one element, as in `$A.0` or `$A.$i`, or its `$A.SIZE`",
            );
        } else if lines.constants.contains_key(name) {
            warn(
                found.word,
                format!("the constant {} is declared only later, so this stays as it is", quote(name)),
                "move its declaration above this line",
            );
        } else {
            warn(
                found.word,
                format!("nothing gives {} a value, so it stays as it is", quote(found.word)),
                "assign it with `?=`, or check its spelling",
            );
        }
    }
}

fn near_miss(text: &str, warn: &mut Warn<'_>) {
    let word = &text[..name_length(text)];
    let is_near_miss = matches!(word, "MATH" | "FORMAT" | "REPEAT") || (word == "EVAL" && !text.starts_with(EVAL));
    if let Some(forms) = statement::forms(word).filter(|_| is_near_miss) {
        warn(text, format!("this is not quite a {word}, so it is stored as text"), forms);
    }
}

fn eval(text: &str, warn: &mut Warn<'_>) {
    let Some(Ok(eval)) = text.strip_prefix(EVAL).map(condition::parse) else { return };
    // A macro may expand to several words, or none, and so change what the others are.
    if let Some(word) = eval.ignored.filter(|word| !word.contains('$')) {
        warn(
            word,
            "EVAL ignores this word and all after it".to_owned(),
            "EVAL has no arithmetic or parentheses; compute with MATH first",
        );
    }
    for term in eval.alternatives.iter().flatten() {
        if let Term::Comparison(comparison) = term {
            comparison_traps(comparison, warn);
        }
    }
}

fn comparison_traps(&Comparison { left, operator, right, hint }: &Comparison<'_>, warn: &mut Warn<'_>) {
    if let Some(quoted) = [left, right].into_iter().find(|word| word.starts_with('"')) {
        warn(quoted, "EVAL has no quoting, so this `\"` is part of the word".to_owned(), "leave the quotes out");
    }
    let is_fraction_or_signed = |word: &&str| !is_digits(word) && parse_decimal(split_sign(word).1).is_some();
    if let Some(number) = [left, right].into_iter().find(is_fraction_or_signed).filter(|_| hint.is_none()) {
        let way = if Kind::infer(number, "0") == Kind::Version {
            "a version, in which 1.5 is less than 1.25"
        } else {
            "text"
        };
        return warn(
            number,
            format!("{} is compared as {way}", quote(number)),
            "put `:NUM` after the term to compare numbers",
        );
    }
    let kind = hint.or_else(|| (!left.contains('$') && !right.contains('$')).then(|| Kind::infer(left, right)));
    let parsed = Operator::parse(operator);
    if !operator.contains('$')
        && (parsed == Operator::Unknown || kind.is_some_and(|kind| parsed.relation_for(kind).is_none()))
    {
        let help = "numbers and versions have `==` `!=` `<` `<=` `>` `>=`; strings have `==` `!=` `EQ` `NE`";
        warn(operator, format!("this term is always false, since its operands' type has no {}", quote(operator)), help);
    }
}
