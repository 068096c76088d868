//! mvm's public API, as the playground calls it. Structures cross as JSON, whose types are in `src/protocol.ts`.

mod finding;
mod job;
mod run;

use mvm::{Dialect, Error, Program};
use serde_json::{Value, json};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use job::Job;

#[wasm_bindgen]
pub fn dialects() -> String {
    let describe = |dialect: &Dialect| {
        let crib = dialect.crib();
        json!({
            "name": dialect.name(),
            "extensions": dialect.extensions(),
            "words": dialect.words(),
            "title": crib.title,
            "author": crib.author,
            "crib": crib.rows,
        })
    };
    Dialect::ALL.iter().map(describe).collect::<Value>().to_string()
}

/// Tells what a file is, and gives its text. `fallback` is the dialect if neither its name nor its bytes say.
#[wasm_bindgen]
pub fn open(name: &str, bytes: &[u8], fallback: &str) -> Result<String, JsError> {
    let opened = if Program::is_bytecode(bytes) || name.to_lowercase().ends_with(".mbc") {
        Program::from_bytes(bytes).map(|_| json!({ "dialect": null, "text": "" }))
    } else {
        let dialect = Dialect::from_magic(bytes).or(Dialect::from_path(name)).map_or_else(|| fallback.parse(), Ok);
        dialect.and_then(|dialect| Ok(json!({ "dialect": dialect.name(), "text": dialect.decode(bytes)? })))
    };
    Ok(opened.map_err(thrown)?.to_string())
}

/// The errors and warnings, and the listings if there are no errors.
#[wasm_bindgen]
pub fn inspect(job: &str, bytes: &[u8]) -> Result<String, JsError> {
    let job: Job = serde_json::from_str(job)?;
    let (dialect, options) = (job.dialect().map_err(thrown)?, job.compile_options());
    let findings = dialect.map(|dialect| Program::check(dialect, &job.name, bytes, &options)).unwrap_or_default();
    let program = findings.errors.is_empty().then(|| job.program(bytes, &options).ok()).flatten();
    let ir = dialect
        .filter(|_| program.is_some())
        .and_then(|dialect| Program::list_ir(dialect, &job.name, bytes, &options).ok());
    let inspection = json!({
        "findings": findings.errors.iter().map(finding::of_error).chain(findings.warnings.iter().map(finding::of_warning)).collect::<Value>(),
        "numberedLines": findings.numbered_lines,
        "parameters": program.as_ref().map(Program::parameters),
        "bytecode": program.as_ref().map(Program::disassemble),
        "ir": ir,
    });
    Ok(inspection.to_string())
}

/// The `.mbc`.
#[wasm_bindgen]
pub fn compile(job: &str, bytes: &[u8]) -> Result<Vec<u8>, JsError> {
    let job: Job = serde_json::from_str(job)?;
    Ok(job.program(bytes, &job.compile_options()).map_err(thrown)?.to_bytes())
}

/// Calls `print` with each piece of the output, and gives the outcome.
#[wasm_bindgen]
pub fn run(job: &str, bytes: &[u8], print: &js_sys::Function) -> Result<String, JsError> {
    Ok(run::outcome(&serde_json::from_str(job)?, bytes, print).to_string())
}

fn thrown(error: Error) -> JsError {
    JsError::new(&error.to_string())
}
