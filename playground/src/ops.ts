// What each op means. The manual's page of ops is generated from the op table, and is read here at build time.

import manual from "../../docs/ops.md?raw";

export interface Op {
  /** The kind of each, in order. `→` marks the one that it writes. */
  operands: string[];
  /** With code between backticks. */
  meaning: string;
}

const ROW = /^\| \d+ \| `(?<name>\w+)` \| (?<operands>.*?) \| (?<meaning>.*) \|$/gm;

export const OPS = new Map<string, Op>(
  Array.from(manual.matchAll(ROW), ([, name = "", operands = "", meaning = ""]) => [
    name,
    { operands: operands ? operands.split(", ") : [], meaning },
  ]),
);
