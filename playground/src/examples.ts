// The programs of ../examples.

import type { Draft } from "./draft";
import type { Dialect } from "./protocol";

const files = import.meta.glob<string>("../../examples/*.{mpp,floor,gram,uscript,hate}", {
  query: "?raw",
  import: "default",
  eager: true,
});

/** What the examples that need them are given. */
const GIVEN: Record<string, Partial<Draft>> = {
  "primes.mpp": { input: "50" },
  "gcd.floor": { arguments: "1071 462" },
  "root.floor": { arguments: "2 40" },
};

/** The one that a new user sees. */
export const FIRST_EXAMPLE = "primes.mpp";

export function examples({ name: dialect, extensions }: Dialect): Draft[] {
  return Object.entries(files).flatMap(([path, code]) => {
    const name = path.replace(/.*\//, "");
    return name.endsWith(`.${extensions[0]}`) ? [{ dialect, name, code, ...GIVEN[name] }] : [];
  });
}
