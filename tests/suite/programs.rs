//! Each file of `tests/programs` through the real binary. `tests/README.md` gives the form.

use crate::support::{Sandbox, files_in};

#[test]
fn every_program_does_what_its_file_says() {
    for path in files_in("tests/programs") {
        let (name, text) = (path.file_name().unwrap().to_str().unwrap(), std::fs::read_to_string(&path).unwrap());
        let (source, rest) = text.split_once("=== mvm ").unwrap();
        let (command, expected) = rest.split_once('\n').unwrap();
        let (words, stdin) = command.split_once(" < ").unwrap_or((command, ""));
        let words: Vec<&str> = words.split(' ').chain([name]).collect();
        let ran = Sandbox::with(&[(name, source.as_bytes())]).mvm(&words, stdin);
        let found = format!("{}=== exit {}\n{}", ran.stdout, ran.exit, ran.stderr);
        if std::env::var_os("MVM_BLESS").is_some() {
            std::fs::write(&path, format!("{source}=== mvm {command}\n{found}")).unwrap();
        } else {
            assert!(found == expected, "{name} gave:\n{found}");
        }
    }
}
