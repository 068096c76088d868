//! How to write what a line with an error probably meant.

use crate::source::{Question, starts_comment};

/// For an error at `offset` in `line`.
pub fn advice(line: &str, offset: usize) -> Option<&'static str> {
    let (before, rest) = line.split_at_checked(offset)?;
    // The first character of `>=`, `//` or `pi` is sound, so the error is at the second.
    let word = before.len().checked_sub(1).and_then(|start| line.get(start..)).unwrap_or(rest);
    let last_word = before.trim_end().rsplit([' ', '\t']).next().unwrap_or_default();
    let follows_target = last_word.contains('>') && !last_word.ends_with('>');
    Some(match rest.as_bytes() {
        _ if starts_comment(rest) || starts_comment(word) => "Math++ has no comments, and a line needs no `;`",
        _ if word.starts_with(">=") => idiom(Question::AtLeast),
        _ if ["pi", "phi", "rand"].iter().any(|name| word.starts_with(name)) => {
            "a variable is one letter, and the constants are `$pi`, `$e`, `$phi` and `$rand`"
        }
        [b'>', ..] if follows_target => {
            "a line has one target; to store twice, write `5>a a>b`, and test `a` > `b` with `!!(abs(a-b)+(a-b))`"
        }
        _ if let Some(question) = Question::starting(rest) => idiom(question),
        [b'0'..=b'9' | b'.' | b'-' | b'(', ..] if last_word.ends_with('>') => idiom(Question::Greater),
        [b'+' | b'*' | b'/' | b'%' | b'&' | b'|', ..] if follows_target => idiom(Question::Greater),
        _ => return None,
    })
}

fn idiom(question: Question) -> &'static str {
    match question {
        Question::Equal => "store with `>`, as in `5>a`; test for equality with `!(a-b)`",
        Question::NotEqual => "Math++ has no comparisons; test `a` ≠ `b` with `!!(a-b)`",
        Question::Less => "Math++ has no comparisons; test `a` < `b` with `!!(abs(b-a)+(b-a))`",
        Question::AtMost => "Math++ has no comparisons; test `a` ≤ `b` with `!(abs(a-b)+(a-b))`",
        Question::Greater => "`>` stores, and does not compare; test `a` > `b` with `!!(abs(a-b)+(a-b))`",
        Question::AtLeast => "`>` stores, and does not compare; test `a` ≥ `b` with `!(abs(b-a)+(b-a))`",
    }
}
