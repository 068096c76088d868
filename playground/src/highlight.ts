// Colours, from the engine's list of words and a pattern or two for each language.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

import { LANGUAGES } from "./languages";
import type { Dialect } from "./protocol";

const STYLE = HighlightStyle.define(
  (["keyword", "number", "string", "comment", "operator", "variableName"] as const).map((name) => ({
    tag: tags[name],
    class: `token-${name}`,
  })),
);

export function highlighting({ name, words }: Dialect): Extension {
  const { comment, string, variable } = LANGUAGES[name];
  const longestFirst = words.toSorted((a, b) => b.length - a.length);
  // Elsewhere a variable is one letter, and a word may be glued to it.
  const hasNames = name === "floor" || name === "uscript";
  const language = StreamLanguage.define({
    token(stream) {
      if (stream.sol() && stream.match(name === "grammer" ? /^(#!|\s*:?\.).*/ : /^#!.*/)) return "comment";
      if (comment && stream.match(comment)) return "comment";
      if (string && stream.match(string)) return "string";
      if (variable && stream.match(variable)) return "variableName";
      if (hasNames && stream.match(/^[A-Za-z_]\w*/)) return words.includes(stream.current()) ? "keyword" : null;
      if (longestFirst.some((word) => stream.match(word))) return "keyword";
      if (stream.match(/^\d+(\.\d*)?/)) return "number";
      return /[\s\w(){},]/.test(stream.next() ?? "") ? null : "operator";
    },
  });
  return [language, syntaxHighlighting(STYLE)];
}
