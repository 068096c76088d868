//! The project's own programs get no warning. The manual's are checked with their output.

use mvm::{CompileOptions, Dialect, Program};

use crate::support::files_in;

#[test]
fn no_example_or_workload_is_warned_of() {
    for path in
        ["examples", "benches/workloads", "benches/held-out", "benches/held-out/more"].into_iter().flat_map(files_in)
    {
        let Some(dialect) = Dialect::from_path(&path) else { continue };
        let source = std::fs::read(&path).unwrap();
        let findings = Program::check(dialect, &path.to_string_lossy(), source, &CompileOptions::default());
        assert_eq!((findings.errors, findings.warnings), (vec![], vec![]));
    }
}
