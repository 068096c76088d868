// The user's drafts. Each has a place of its own in storage, which only an edit to that draft writes to,
// so showing an example, a link, a file or another language cannot replace one.

import { decode, type Draft, encode } from "./draft";
import type { DialectName } from "./protocol";
import * as storage from "./storage";

/** A program that the page can show. */
export interface Sheet {
  draft: Draft;
  origin?: "example" | "empty";
  /** A file's own bytes stand for it until it is edited, since a calculator's tokens can say more than their text. */
  file?: { bytes: Uint8Array<ArrayBuffer>; isBytecode: boolean };
}

export interface Entry {
  id: string;
  sheet: Sheet;
  /** In milliseconds since 1970, or 0 if that is unknown. */
  edited: number;
  /** What storage held when this tab last read or wrote it. */
  stored?: string;
  /** Whether storage has refused the latest edit. */
  isUnsaved?: boolean;
}

export class Shelf {
  readonly #entries = new Map<string, Entry>();
  /** The last in each language. */
  readonly #visited = new Map<DialectName, Sheet>();
  #shown: Sheet | null = null;

  constructor() {
    this.sync();
  }

  get hasUnsaved(): boolean {
    return [...this.#entries.values()].some(({ isUnsaved }) => isUnsaved);
  }

  /** The latest first. */
  entries(dialect?: DialectName): Entry[] {
    const entries = [...this.#entries.values()].filter(({ sheet }) => !dialect || sheet.draft.dialect === dialect);
    return entries.toSorted((a, b) => b.edited - a.edited);
  }

  /** None if it is no draft: an example or a link becomes one when it is edited. */
  entry(sheet: Sheet): Entry | undefined {
    return [...this.#entries.values()].find((entry) => entry.sheet === sheet);
  }

  byId(id: string): Sheet | undefined {
    return this.#entries.get(id)?.sheet;
  }

  /** The draft that is the same as this, so that opening a thing twice does not list it twice. */
  twin(draft: Draft): Sheet | undefined {
    const text = encode(draft);
    return this.entries(draft.dialect).find(({ sheet }) => encode(sheet.draft) === text)?.sheet;
  }

  /** What to go back to in a language. */
  latest(dialect: DialectName): Sheet | undefined {
    return this.#visited.get(dialect) ?? this.entries(dialect)[0]?.sheet;
  }

  markShown(sheet: Sheet): void {
    this.#shown = sheet;
    this.#visited.set(sheet.draft.dialect, sheet);
    const key = this.entry(sheet)?.id ?? (sheet.origin && sheet.draft.name);
    if (key) storage.writeLastShown(key, "new tabs too");
  }

  /** Saves an edit of the sheet that is shown. */
  keep(sheet: Sheet): void {
    this.sync();
    const entry = this.entry(sheet) ?? this.#add(sheet, 0);
    entry.edited = Date.now();
    delete sheet.origin;
    this.#write(entry);
    if (entry.stored) storage.writeLastShown(entry.id, "new tabs too");
  }

  remove(sheet: Sheet): void {
    this.sync();
    const entry = this.entry(sheet);
    if (!entry) return;
    storage.removeDraft(entry.id);
    this.#forget(entry);
  }

  /** Takes in what other tabs have done. If one has changed a draft that is in use here, both versions are kept. */
  sync(): void {
    const texts = storage.readDrafts();
    for (const id of new Set([...texts.keys(), ...this.#entries.keys()])) {
      const [stored, own] = [texts.get(id), this.#entries.get(id)];
      if (stored === own?.stored) continue;
      if (own) this.#giveWay(own, stored !== undefined);
      const draft = decode(stored ?? "");
      const edited = Number(new URLSearchParams(stored).get("edited")) || 0;
      if (draft) this.#entries.set(id, { id, sheet: { draft }, edited, stored });
    }
  }

  #giveWay(own: Entry, wasEdited: boolean): void {
    const isShown = own.sheet === this.#shown;
    if (own.isUnsaved || (isShown && wasEdited)) {
      this.#entries.delete(own.id);
      const copy = this.#add(own.sheet, own.edited);
      this.#write(copy);
      if (isShown) storage.writeLastShown(copy.id, "this tab");
    } else if (isShown) this.#entries.delete(own.id);
    else this.#forget(own);
  }

  #add(sheet: Sheet, edited: number): Entry {
    // Not `randomUUID`, which a page served without TLS lacks.
    const entry = { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), sheet, edited };
    this.#entries.set(entry.id, entry);
    return entry;
  }

  #write(entry: Entry): void {
    const text = `${encode(entry.sheet.draft)}&edited=${entry.edited}`;
    entry.isUnsaved = !storage.writeDraft(entry.id, text);
    if (!entry.isUnsaved) entry.stored = text;
  }

  #forget({ id, sheet }: Entry): void {
    this.#entries.delete(id);
    if (this.#visited.get(sheet.draft.dialect) === sheet) this.#visited.delete(sheet.draft.dialect);
  }
}
