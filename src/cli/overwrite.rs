//! Which files an output may take the place of. A slip in its name must not cost anyone their work.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use mvm::{Dialect, Error, Program};

use super::files::{self, Identity, identity};
use super::report::usage;
use super::terminal::printable;

#[derive(Clone, Copy)]
pub enum Content {
    Bytecode,
    Figures,
}

/// The files that a command reads. `-` is standard input or output.
pub struct Inputs(HashSet<Identity>);

impl Inputs {
    pub fn new<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Self {
        Self(paths.into_iter().filter_map(|path| identity(or_stream(path, "/dev/stdin"))).collect())
    }

    /// Fails if writing `content` to `output` would harm one of these, or any source.
    pub fn allow(&self, output: &Path, content: Content) -> Result<(), Error> {
        let path = or_stream(output, "/dev/stdout");
        // It is the name at the end of the links that says what the file is.
        let Some(target) = fs::canonicalize(path).ok().filter(|target| target.is_file()) else { return Ok(()) };
        // What a descriptor leads to is only added to.
        let is_replaced = files::replaced_by(path).is_some();
        let Some(victim) = self.victim(&target, content, is_replaced) else { return Ok(()) };
        let mut help = "choose another name for the output".to_owned();
        if target.file_name() != output.file_name() {
            help = format!("this leads to {}; {help}", printable(&target.display().to_string(), 200));
        }
        let error = usage(format!("the output would overwrite {victim}"));
        Err(error.in_file(&output.display().to_string()).with_help(help))
    }

    /// What the file is, if it must be kept.
    fn victim(&self, file: &Path, content: Content, is_replaced: bool) -> Option<&'static str> {
        let is_input = identity(file).is_some_and(|identity| self.0.contains(&identity));
        let is_empty = fs::metadata(file).is_ok_and(|file| file.len() == 0);
        let start = first_bytes(file);
        let is_source =
            Dialect::from_path(file).is_some() || Dialect::from_magic(&start).is_some() || start.starts_with(b"#!");
        match content {
            Content::Bytecode if Program::is_bytecode(&start) => None,
            Content::Bytecode if is_input => Some("the source"),
            Content::Figures if is_input => Some("one of the inputs"),
            Content::Figures if Program::is_bytecode(&start) => Some("a compiled program"),
            _ if is_source && (is_replaced || !is_empty) => Some("a source file"),
            _ => None,
        }
    }
}

fn or_stream<'a>(path: &'a Path, stream: &'a str) -> &'a Path {
    if path == Path::new("-") { Path::new(stream) } else { path }
}

/// Enough to know a format by. A file that cannot be read is known only by its name.
fn first_bytes(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(16).read_to_end(&mut bytes));
    bytes
}
