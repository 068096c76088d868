// What passes between the page and its workers. The JSON comes from engine/.

export type DialectName = "mathpp" | "floor" | "grammer" | "uscript" | "hatemath";
export type NumberForm = "decimal" | "hexadecimal" | "binary" | "text";

/** The settings of a run that are kept with a program. Each is the id of its control. */
export const FIELDS = ["input", "arguments", "argumentForm", "resultForm", "decimals", "seed"] as const;
export type Field = (typeof FIELDS)[number];

export interface Dialect {
  name: DialectName;
  extensions: string[];
  words: string[];
  title: string;
  author: string;
  crib: [form: string, meaning: string][];
}

export interface Job {
  name: string;
  /** Null for bytecode. */
  dialect: DialectName | null;
  optimise: boolean;
  bareExpressions?: boolean;
  countLines?: boolean;
  input?: string;
  arguments?: string[];
  argumentForm?: NumberForm;
  resultForm?: NumberForm;
  decimals?: string;
  seed?: string;
  timeout?: string;
  maxSteps?: string;
  maxMemory?: string;
  maxBits?: string;
}

export interface Finding {
  kind: "warning" | "compile" | "runtime" | "limit" | "usage";
  message: string;
  help: string | null;
  /** From 1, in code points. */
  position: { line: number; column: number; length: number } | null;
  /** As the command line shows it. */
  text: string;
}

export interface Inspection {
  findings: Finding[];
  /** The file's line for each of Math++'s. */
  numberedLines: number[];
  parameters: string[] | null;
  bytecode: string | null;
  ir: string | null;
}

export interface Outcome {
  error: Finding | null;
  /** Those of the run itself. An inspection has those of the source. */
  warnings: Finding[];
  seconds: number | null;
  variables: [name: string, value: string][];
  counts: [line: number, count: number][];
}

/** What a worker can be asked. */
export interface Calls {
  dialects(): Dialect[];
  open(name: string, bytes: Uint8Array, fallback: DialectName): { dialect: DialectName | null; text: string };
  inspect(job: Job, bytes: Uint8Array): Inspection;
  compile(job: Job, bytes: Uint8Array): Uint8Array<ArrayBuffer>;
  run(job: Job, bytes: Uint8Array): Outcome;
}

export type Request = { module: WebAssembly.Module } | { call: keyof Calls; parameters: unknown[] };

/** A call gets any number of pieces of output, and then a result or a failure. */
export type Reply = { output: string; isCapped: boolean } | { result: unknown } | { failure: string; isFatal: boolean };
