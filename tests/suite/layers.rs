//! Imports run one way, as the table in `docs/architecture.md` says.

use std::path::Path;

use crate::support::root;

#[rustfmt::skip]
const MAY_USE: &[(&str, &str)] = &[
    ("collections", ""),
    ("source", ""),
    ("num", ""),
    ("script", "source num runtime"),
    ("op", "num script"),
    ("ir", "collections source num script op"),
    ("dialect", "source num script op ir"),
    ("opt", "source num script op ir"),
    ("bytecode", "source num script op ir"),
    ("runtime", "source num"),
    ("vm", "source num script op bytecode runtime"),
    ("native", "collections num script op bytecode runtime"),
];

fn code_in(path: &Path) -> String {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| code_in(&entry.unwrap().path())).collect(),
        Err(_) => {
            std::fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim_start().starts_with("//")).collect()
        }
    }
}

fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(prefix)
        .skip(1)
        .filter_map(|rest| rest.split(|next: char| !next.is_ascii_lowercase()).next())
        .filter(|name| !name.is_empty())
}

#[test]
fn each_layer_uses_only_those_below_it() {
    for &(layer, allowed) in MAY_USE {
        for used in names_after(&code_in(&root().join("src").join(layer)), "crate::") {
            assert!(used == layer || allowed.split(' ').any(|name| name == used), "{layer} uses {used}");
        }
    }
}

#[test]
fn no_language_uses_another() {
    for dialect in mvm::Dialect::ALL {
        let code = code_in(&root().join("src/dialect").join(dialect.name()));
        assert!(names_after(&code, "dialect::").all(|used| used == dialect.name()), "{dialect}");
    }
}
