//! The rules for text that hold both while compiling and while running.

/// The length of the longest text that substitution may make.
pub const MAX_TEXT_BYTES: usize = 16 << 20;

/// The `SIZE` or the digits of the `.SIZE` or `.0` that `text` starts with, if no letter, digit or `_` follows it.
pub fn array_suffix(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('.')?;
    let word = &rest[..rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()];
    (word == "SIZE" || (!word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit()))).then_some(word)
}

/// The length of the `[A-Za-z_][A-Za-z0-9_]*` that `text` starts with, which may be 0.
pub fn name_length(text: &str) -> usize {
    if text.starts_with(|first: char| first.is_ascii_digit()) {
        return 0;
    }
    text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count()
}
