// The cases of ../tests/cases, through the WebAssembly build: unoptimised from source, then optimised from an .mbc.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { expect, test } from "@playwright/test";

import * as engine from "../generated/mvm_engine.js";
import type { DialectName, Finding, Inspection, Job, Outcome } from "../src/protocol";

/** ../tests/README.md describes the fields. */
interface Case {
  name: string;
  dialect: DialectName;
  file?: string;
  source?: string;
  source_base64?: string;
  source_parts?: [string, number][];
  compile_flags?: string[];
  flags?: string[];
  args?: string[];
  stdin?: string;
  stdout?: string;
  tolerance?: number;
  fails?: boolean;
  exit?: number;
  line?: number;
  mentions?: string;
  stage?: "compile" | "run";
  warns?: boolean;
  needs_optimiser?: boolean;
}

const MAX_SOURCE_BYTES = 1 << 20;
const STATUS: Record<Finding["kind"], number> = { warning: 0, compile: 1, runtime: 1, usage: 2, limit: 3 };
const FLAGS: Record<string, (value: string) => Partial<Job>> = {
  "--dialect": () => ({}),
  "--seed": (seed) => ({ seed }),
  "--timeout": (timeout) => ({ timeout }),
  "--max-steps": (maxSteps) => ({ maxSteps }),
  "--max-bits": (maxBits) => ({ maxBits }),
  "--max-memory": (size) => ({
    maxMemory: `${parseInt(size) * 1024 ** ("KMG".indexOf(size.slice(-1).toUpperCase()) + 1)}`,
  }),
  "--digits": (decimals) => ({ decimals }),
  "-s": () => ({ argumentForm: "text" }),
  "-x": () => ({ argumentForm: "hexadecimal" }),
  "-b": () => ({ argumentForm: "binary" }),
  "-S": () => ({ resultForm: "text" }),
  "-X": () => ({ resultForm: "hexadecimal" }),
  "-B": () => ({ resultForm: "binary" }),
};

engine.initSync({ module: readFileSync(new URL("../generated/mvm_engine_bg.wasm", import.meta.url)) });
const folder = process.env["MVM_CASES"] ?? fileURLToPath(new URL("../../tests/cases", import.meta.url));

function source({ source_base64, source_parts, source: text }: Case): Buffer {
  if (source_base64 !== undefined) return Buffer.from(source_base64, "base64");
  return Buffer.from(source_parts?.map(([part, times]) => part.repeat(times)).join("") ?? text ?? "");
}

function settings({ flags = [], compile_flags = [], args = [], stdin = "" }: Case): Partial<Job> {
  const words = [...compile_flags, ...flags];
  const parts = words.map((word, index) => (word.startsWith("-") ? FLAGS[word]!(words[index + 1] ?? "") : {}));
  return Object.assign({ arguments: args, input: stdin }, ...parts);
}

function isSameOutput(shown: string, { stdout, tolerance }: Case): boolean {
  if (stdout === undefined || tolerance === undefined) return shown === (stdout ?? shown);
  const [found = [], wanted = []] = [shown, stdout].map((text) => text.trim().split(/\s+/));
  const isClose = (a: string, b = "") =>
    a === b || Math.abs(+a - +b) <= tolerance * Math.max(Math.abs(+a), Math.abs(+b));
  return found.length === wanted.length && found.every((word, index) => isClose(word, wanted[index]));
}

const isWarning = ({ kind }: Finding): boolean => kind === "warning";
const lineOf = (finding?: Finding): number => finding?.position?.line ?? Infinity;

/** What is wrong with a run, if anything. `earlier` is what compiling has warned of. */
function fault(item: Case, job: Job, bytes: Uint8Array, earlier: Finding[]): string | undefined {
  let output = "";
  const print = (text: string) => (output += text);
  const { error, warnings }: Outcome = JSON.parse(engine.run(JSON.stringify(job), bytes, print));
  const findings = [...earlier, ...warnings, ...(error ? [error] : [])];
  const messages = findings.map(({ text }) => text).join("\n");
  if ((error ? STATUS[error.kind] : 0) !== (item.fails ? (item.exit ?? 1) : 0)) return `status: ${messages}`;
  if (!isSameOutput(output, item)) return `output: ${output.slice(0, 200)}`;
  if (item.line !== undefined && !findings.some((finding) => lineOf(finding) === item.line)) return `line: ${messages}`;
  if (!messages.includes(item.mentions ?? "")) return `mention: ${messages}`;
  return item.warns === !findings.some(isWarning) ? `warning: ${messages}` : undefined;
}

function faults(item: Case): (string | undefined)[] {
  const bytes = source(item);
  const job: Job = { name: item.file ?? "case", dialect: item.dialect, optimise: true, ...settings(item) };
  const { findings, bytecode }: Inspection = JSON.parse(engine.inspect(JSON.stringify(job), bytes));
  // The command line stops at the first error, and shows no warning beyond its line.
  const lastLine = lineOf(findings.find((finding) => !isWarning(finding)));
  const warnings = findings.filter((finding) => isWarning(finding) && lineOf(finding) <= lastLine);
  const compiled = bytecode === null ? null : engine.compile(JSON.stringify(job), bytes);
  return [
    item.stage === (compiled ? "compile" : "run") ? "stage" : undefined,
    fault(item, { ...job, optimise: item.needs_optimiser ?? false }, bytes, warnings),
    compiled ? fault(item, { ...job, dialect: null }, compiled, warnings) : undefined,
  ];
}

/** Those about how the command line tells a file's language. */
const needsCommandLine = (item: Case): boolean => item.exit === 2 && (item.mentions ?? "").includes("--dialect");

for (const file of readdirSync(folder)) {
  test(`every case of ${file} has the same answer`, () => {
    test.setTimeout(240_000);
    const cases: Case[] = readFileSync(join(folder, file), "utf8")
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const tried = cases.filter((item) => source(item).length <= MAX_SOURCE_BYTES && !needsCommandLine(item));
    expect(tried.length).toBeGreaterThan(0);
    expect(
      tried.flatMap((item) => faults(item).flatMap((wrong) => (wrong ? [`${item.name}: wrong ${wrong}`] : []))),
    ).toEqual([]);
  });
}
