// A program with its fields, as a link's fragment and the browser's storage both hold it.

import { LANGUAGES } from "./languages";
import { type DialectName, type Field, FIELDS } from "./protocol";

export type Draft = { dialect: DialectName; name: string; code: string } & Partial<Record<Field, string>>;

/** Equal drafts give the same text. */
export function encode(draft: Draft): string {
  const keys = ["dialect", "name", "code", ...FIELDS] as const;
  return new URLSearchParams(keys.flatMap((key) => (draft[key] ? [[key, draft[key]]] : []))).toString();
}

/** Null unless it names a language. */
export function decode(text: string): Draft | null {
  const values = new URLSearchParams(text);
  const get = (key: keyof Draft): string => values.get(key) ?? "";
  if (!Object.hasOwn(LANGUAGES, get("dialect"))) return null;
  const fields = Object.fromEntries(FIELDS.map((name) => [name, get(name)]));
  return { dialect: get("dialect") as DialectName, name: get("name"), code: get("code"), ...fields };
}
