// A program with its fields, as a link's fragment and the browser's storage both hold it.

import { LANGUAGES } from "./languages";
import type { DialectName } from "./protocol";

export const FIELDS = ["input", "arguments", "seed"] as const;
const KEY = "mvm-playground";

export type Draft = { dialect: DialectName; name: string; code: string } & Record<(typeof FIELDS)[number], string>;

export function encode(draft: Draft): string {
  return new URLSearchParams(Object.entries(draft).filter(([, value]) => value)).toString();
}

/** Null unless it names a language. */
export function decode(text: string): Draft | null {
  const values = new URLSearchParams(text);
  const get = (key: keyof Draft): string => values.get(key) ?? "";
  if (!Object.hasOwn(LANGUAGES, get("dialect"))) return null;
  return {
    dialect: get("dialect") as DialectName,
    name: get("name"),
    code: get("code"),
    input: get("input"),
    arguments: get("arguments"),
    seed: get("seed"),
  };
}

/** Says whether it could: storage may be full, or turned off. Each language keeps a draft of its own. */
export function save(draft: Draft): boolean {
  try {
    localStorage.setItem(`${KEY}/${draft.dialect}`, encode(draft));
    localStorage.setItem(KEY, draft.dialect);
    return true;
  } catch {
    return false;
  }
}

/** That of the latest language, if none is given. */
export function restore(dialect?: DialectName): Draft | null {
  try {
    return decode(localStorage.getItem(`${KEY}/${dialect ?? localStorage.getItem(KEY)}`) ?? "");
  } catch {
    return null;
  }
}
