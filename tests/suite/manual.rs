//! Runs the `console` blocks of the manual, and compares what they print, standard error included.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::support::{Sandbox, files_in, root};

#[test]
fn every_example_prints_what_the_manual_shows() {
    let binary_folder = Path::new(env!("CARGO_BIN_EXE_mvm")).parent().unwrap();
    let path = format!("{}:{}", binary_folder.display(), std::env::var("PATH").unwrap_or_default());
    let mut commands = Vec::new();
    for page in files_in("docs").into_iter().chain(["README.md", "examples/README.md"].map(|page| root().join(page))) {
        let sandbox = Sandbox::with(&[]);
        std::fs::create_dir(sandbox.path("examples")).unwrap();
        for example in files_in("examples") {
            std::fs::copy(&example, sandbox.path("examples").join(example.file_name().unwrap())).unwrap();
        }
        let text = std::fs::read_to_string(&page).unwrap();
        let blocks = text.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("exec 2>&1; {command}")]).current_dir(sandbox.0.path()).env("PATH", &path);
            let output = shell.env_remove("CLICOLOR_FORCE").stdin(Stdio::null()).output().unwrap().stdout;
            let printed = String::from_utf8(output).unwrap();
            assert!(printed.trim_end() == shown.trim_end(), "{}: `{command}` printed:\n{printed}", page.display());
            commands.push(command.to_owned());
        }
    }
    for example in files_in("examples").iter().filter(|example| mvm::Dialect::from_path(example).is_some()) {
        let name = example.file_name().unwrap().to_str().unwrap();
        assert!(commands.iter().any(|command| command.contains(name)), "the manual never runs {name}");
    }
}
