//! Generates a parser from each grammar in `grammar/`, and the tables of the interpreter's handlers.

#[path = "build/handlers.rs"]
mod handlers;

use std::path::PathBuf;
use std::{env, fs};

const FAMILIES: &str = "src/vm/families.txt";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    choose_dispatch();
    println!("cargo::rerun-if-changed={FAMILIES}");
    fs::write(out.join("handlers.rs"), handlers::generate(&fs::read_to_string(FAMILIES)?)?)?;
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(out).process()
}

/// The interpreter's handlers call each other only where the compiler is known to make such calls jumps.
fn choose_dispatch() {
    let setting = |name: &str| env::var(name).unwrap_or_default();
    println!("cargo::rustc-check-cfg=cfg(chained_dispatch)");
    if setting("OPT_LEVEL") != "0" && ["x86_64", "aarch64"].contains(&setting("CARGO_CFG_TARGET_ARCH").as_str()) {
        println!("cargo::rustc-cfg=chained_dispatch");
    }
}
