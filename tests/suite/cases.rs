//! Each line of `tests/cases/*.jsonl` through the real binary: unoptimised from source, then optimised from an `.mbc`.
//! `tests/README.md` gives the fields.

use std::sync::Mutex;

use base64::prelude::{BASE64_STANDARD, Engine};
use mvm::Dialect;
use serde_json::Value;

use crate::support::{Ran, Sandbox, files_in};

#[test]
fn every_case_passes() {
    let texts: Vec<String> =
        files_in("tests/cases").iter().map(|file| std::fs::read_to_string(file).unwrap()).collect();
    let cases =
        Mutex::new(texts.iter().flat_map(|text| text.lines()).map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let failures = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from).min(4) {
            scope.spawn(|| {
                for case in std::iter::from_fn(|| cases.lock().unwrap().next()) {
                    if let Err(fault) = check(&case) {
                        failures.lock().unwrap().push(format!("{}: {fault:.400}", case["name"]));
                    }
                }
            });
        }
    });
    assert_eq!(failures.into_inner().unwrap(), [""; 0]);
}

fn words<'a>(case: &'a Value, field: &str) -> Vec<&'a str> {
    case[field].as_array().into_iter().flatten().map(|word| word.as_str().unwrap()).collect()
}

fn source(case: &Value) -> Vec<u8> {
    let part = |part: &Value| part[0].as_str().unwrap().repeat(part[1].as_u64().unwrap() as usize);
    match (case["source_base64"].as_str(), case["source_parts"].as_array()) {
        (Some(encoded), _) => BASE64_STANDARD.decode(encoded).unwrap(),
        (_, Some(parts)) => parts.iter().map(part).collect::<String>().into_bytes(),
        _ => case["source"].as_str().unwrap().into(),
    }
}

fn check(case: &Value) -> Result<(), String> {
    let dialect: Dialect = case["dialect"].as_str().unwrap().parse().unwrap();
    let file = case["file"].as_str().map_or_else(|| format!("case.{}", dialect.extensions()[0]), str::to_owned);
    let sandbox = Sandbox::with(&[(&file, &source(case))]);
    let (building, stdin) = (words(case, "compile_flags"), case["stdin"].as_str().unwrap_or_default());
    let running = [words(case, "flags"), vec!["--"], words(case, "args")].concat();

    let unoptimised: &[&str] = if case["needs_optimiser"] == true { &[] } else { &["--no-opt"] };
    judge(case, &file, &sandbox.mvm(&[&["run", &file], unoptimised, &building, &running].concat(), stdin))?;

    let compiled = sandbox.mvm(&[&["compile", &file, "-o", "out.mbc"][..], &building].concat(), "");
    if case["stage"] == if compiled.exit == 0 { "compile" } else { "run" } {
        return Err(format!("should fail at {} time: {compiled:?}", case["stage"]));
    }
    if compiled.exit != 0 {
        return judge(case, &file, &compiled);
    }
    std::fs::remove_file(sandbox.path(&file)).unwrap();
    let ran = sandbox.mvm(&[&["run", "out.mbc"][..], &running].concat(), stdin);
    judge(case, &file, &Ran { stderr: compiled.stderr + &ran.stderr, ..ran })
}

fn judge(case: &Value, file: &str, ran: &Ran) -> Result<(), String> {
    let exit = if case["fails"] == true { case["exit"].as_i64().unwrap_or(1) } else { 0 };
    let checks = [
        ("exit status", i64::from(ran.exit) == exit),
        (
            "output",
            case["stdout"]
                .as_str()
                .is_none_or(|wanted| is_same_output(&ran.stdout, wanted, case["tolerance"].as_f64())),
        ),
        ("message", (exit == 0 || ran.stderr.contains("error: ")) && ran.stderr.len() < 20_000),
        ("line", case["line"].as_u64().is_none_or(|line| ran.stderr.contains(&format!("{file}:{line}:")))),
        ("mention", case["mentions"].as_str().is_none_or(|text| ran.stderr.contains(text))),
        ("warning", case["warns"].as_bool().is_none_or(|warns| warns == ran.stderr.contains("warning: "))),
    ];
    checks.into_iter().find(|(_, holds)| !holds).map_or(Ok(()), |(what, _)| Err(format!("wrong {what}: {ran:?}")))
}

fn is_same_output(shown: &str, wanted: &str, tolerance: Option<f64>) -> bool {
    let Some(tolerance) = tolerance else { return shown == wanted };
    let is_close = |(a, b): (&str, &str)| {
        a == b
            || a.parse::<f64>()
                .ok()
                .zip(b.parse::<f64>().ok())
                .is_some_and(|(a, b)| (a - b).abs() <= tolerance * a.abs().max(b.abs()))
    };
    let [shown, wanted] = [shown, wanted].map(|text| text.split_whitespace().collect::<Vec<_>>());
    shown.len() == wanted.len() && shown.into_iter().zip(wanted).all(is_close)
}
