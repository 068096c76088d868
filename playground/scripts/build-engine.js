// Compiles the library to WebAssembly, and leaves it with its JavaScript module in generated/.

import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const root = fileURLToPath(new URL("..", import.meta.url));
const build = [
  "build",
  "--locked",
  "--release",
  "--package",
  "mvm-engine",
  "--target",
  TARGET,
  "--target-dir",
  "target",
];

/** @type {(program: string, words: string[]) => string} */
const ask = (program, words) => spawnSync(program, words, { encoding: "utf8" }).stdout?.trim() ?? "";

/** @type {(program: string, words: string[], variables?: Record<string, string>) => void} */
function run(program, words, variables = {}) {
  const { status, error } = spawnSync(program, words, {
    cwd: root,
    stdio: "inherit",
    env: { ...process.env, ...variables },
  });
  if (status !== 0) fail(`\`${program} ${words.join(" ")}\` failed${error ? `: ${error.message}` : ""}`);
}

/** @type {(message: string) => never} */
function fail(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

const hasTarget = () => existsSync(ask("rustc", ["--print", "target-libdir", "--target", TARGET]));
const addTarget = () =>
  spawnSync("rustup", ["target", "add", TARGET], { stdio: "inherit", timeout: 120_000 }).status === 0;

/** Debian's compiler has no library for the target, but it has that library's source. */
function buildWithDebianCompiler() {
  const sysroot = ask("/usr/bin/rustc", ["--print", "sysroot"]);
  if (!existsSync(join(sysroot, "lib/rustlib/src/rust/library"))) {
    fail(
      `the target ${TARGET} is missing; add it with rustup, or install Debian's rustc-web, cargo-web and rust-web-src`,
    );
  }
  const linker = join(ask("rustc", ["--print", "target-libdir"]), "../bin/rust-lld");
  run("/usr/bin/cargo", [...build, "-Zbuild-std=std,panic_abort"], {
    RUSTC: "/usr/bin/rustc",
    RUSTC_BOOTSTRAP: "1",
    PATH: `/usr/bin${delimiter}${process.env["PATH"]}`,
    ...(existsSync(linker) ? { CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker } : {}),
  });
}

if (process.env["MVM_BUILD_STD"] === undefined && (hasTarget() || addTarget())) run("cargo", build);
else buildWithDebianCompiler();
const engine = `target/${TARGET}/release/mvm_engine.wasm`;
run("cargo", ["run", "--locked", "--package", "mvm-bindgen", "--target-dir", "target", "--", engine, "generated"]);
