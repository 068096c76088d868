// The browser's storage, which may be full or turned off.

const LAST_SHOWN = "mvm-playground";
const PREFIX = "mvm-playground/";

function attempt<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch {
    return null;
  }
}

/** The text of each draft, by its id. */
export function readDrafts(): Map<string, string> {
  const entries = attempt(() => Object.entries<string>(localStorage)) ?? [];
  return new Map(entries.flatMap(([key, text]) => (key.startsWith(PREFIX) ? [[key.slice(PREFIX.length), text]] : [])));
}

/** Says whether it could. */
export function writeDraft(id: string, text: string): boolean {
  return attempt(() => localStorage.setItem(PREFIX + id, text)) !== null;
}

export function removeDraft(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
}

/** What this tab showed before a reload, or for a new tab, what any did last. */
export function readLastShown(): string | null {
  return attempt(() => sessionStorage.getItem(LAST_SHOWN) ?? localStorage.getItem(LAST_SHOWN));
}

export function writeLastShown(key: string, tabs: "this tab" | "new tabs too"): void {
  attempt(() => sessionStorage.setItem(LAST_SHOWN, key));
  if (tabs === "new tabs too") attempt(() => localStorage.setItem(LAST_SHOWN, key));
}
