// What the page needs of each language, beyond what the engine tells it.

import type { DialectName, Field } from "./protocol";

export interface Language {
  /** For colour only. The engine decides what a text means. */
  comment?: RegExp;
  string?: RegExp;
  variable?: RegExp;
  symbols: string[];
  /** Those that its programs have a use for. */
  fields: Field[];
}

export const LANGUAGES: Record<DialectName, Language> = {
  mathpp: {
    fields: ["input", "seed"],
    symbols: [],
  },
  floor: {
    fields: ["arguments", "argumentForm", "resultForm", "decimals"],
    comment: /^#.*/,
    symbols: ["²", "³"],
  },
  grammer: {
    fields: ["seed"],
    comment: /^\/\/.*/,
    string: /^"[^"→]*"?/,
    symbols: ["→", "θ", "⁻", "²", "√(", "≠", "≤", "≥", "π", "ᴇ", "°", "▶Frac", "𝑒"],
  },
  uscript: {
    fields: [],
    comment: /^#.*/,
    variable: /^\$\w+/,
    symbols: [],
  },
  hatemath: {
    fields: [],
    comment: /^[^[\]<>+*/-]+/,
    symbols: [],
  },
};
