//! Generates a parser from each grammar in `grammar/`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    choose_dispatch();
    println!("cargo::rerun-if-changed=grammar");
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(std::env::var("OUT_DIR")?).process()
}

/// The interpreter's handlers call each other only where the compiler is known to make such calls jumps.
fn choose_dispatch() {
    let setting = |name: &str| std::env::var(name).unwrap_or_default();
    println!("cargo::rustc-check-cfg=cfg(chained_dispatch)");
    if setting("OPT_LEVEL") != "0" && ["x86_64", "aarch64"].contains(&setting("CARGO_CFG_TARGET_ARCH").as_str()) {
        println!("cargo::rustc-cfg=chained_dispatch");
    }
}
