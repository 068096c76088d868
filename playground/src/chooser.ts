// Which program is on the page: the menus of languages and programs, links, and files.

import { byId, make } from "./dom";
import { decode, type Draft, encode } from "./draft";
import { examples, FIRST_EXAMPLE } from "./examples";
import type { Dialect, DialectName } from "./protocol";
import { type Entry, type Sheet, Shelf } from "./shelf";
import { readLastShown } from "./storage";

const EMPTY = "empty";
/** The value of the option for a link or an .mbc, which is in no list. */
const UNLISTED = "unlisted";

export class Chooser {
  readonly #shelf = new Shelf();
  readonly #dialects: Dialect[];
  readonly #onShow: (sheet: Sheet) => void;
  readonly #languages = byId<HTMLSelectElement>("dialect");
  readonly #programs = byId<HTMLSelectElement>("program");
  #sheet!: Sheet;

  /** Shows the link's program, or else the one that was last on the page. */
  constructor(dialects: Dialect[], onShow: (sheet: Sheet) => void) {
    [this.#dialects, this.#onShow] = [dialects, onShow];
    this.#languages.append(...dialects.map(({ name, title }) => new Option(title, name)));
    this.#languages.addEventListener("change", () => this.#choose(this.#latest(this.#languages.value as DialectName)));
    this.#programs.addEventListener("change", () => this.#choose(this.#chosen() ?? this.#sheet));
    byId("delete").addEventListener("click", () => this.#delete());
    addEventListener("hashchange", () => this.#show(this.#linked() ?? this.#sheet));
    addEventListener("storage", () => {
      this.#shelf.sync();
      this.#list();
    });
    addEventListener("beforeunload", (event) => {
      if (this.#shelf.hasUnsaved) event.preventDefault();
    });
    this.#show(this.#linked() ?? this.#lastShown());
  }

  /** Saves an edit of the program that is shown. */
  keep(draft: Draft): void {
    this.#sheet.draft = draft;
    if (!this.#sheet.file?.isBytecode) this.#shelf.keep(this.#sheet);
    dropLink();
    this.#list();
  }

  open(draft: Draft, file: NonNullable<Sheet["file"]>): void {
    const sheet = (file.isBytecode ? undefined : this.#shelf.twin(draft)) ?? { draft };
    sheet.file = file;
    this.#show(sheet);
    this.keep(draft);
  }

  /** Puts it in the address bar too. */
  link(): string {
    if (this.#sheet.file?.isBytecode) throw new Error("error: a link carries a source, and an .mbc has none");
    history.replaceState(null, "", `#${encode(this.#sheet.draft)}`);
    return location.href;
  }

  #choose(sheet: Sheet): void {
    dropLink();
    this.#show(sheet);
  }

  #show(sheet: Sheet): void {
    if (sheet === this.#sheet) return;
    this.#sheet = sheet;
    this.#shelf.markShown(sheet);
    this.#onShow(sheet);
    this.#list();
  }

  #delete(): void {
    const { dialect, name } = this.#sheet.draft;
    if (!confirm(`Delete this draft of ${name}? That cannot be undone.`)) return;
    this.#shelf.remove(this.#sheet);
    this.#choose(this.#latest(dialect));
    this.#programs.focus();
  }

  #linked(): Sheet | undefined {
    const draft = decode(location.hash.slice(1));
    if (!draft) return undefined;
    draft.name ||= this.#empty(draft.dialect).draft.name;
    return this.#shelf.twin(draft) ?? { draft };
  }

  #lastShown(): Sheet {
    const key = readLastShown() ?? "";
    const ready = this.#dialects.flatMap(({ name }) => [this.#empty(name), ...this.#examples(name)]);
    const last = this.#shelf.byId(key) ?? ready.find(({ draft }) => draft.name === key);
    return last ?? this.#shelf.entries()[0]?.sheet ?? this.#latest("mathpp");
  }

  #latest(dialect: DialectName): Sheet {
    const ready = this.#examples(dialect);
    const first = ready.find(({ draft }) => draft.name === FIRST_EXAMPLE) ?? ready[0];
    return this.#shelf.latest(dialect) ?? first ?? this.#empty(dialect);
  }

  #chosen(): Sheet | undefined {
    const [{ dialect }, { value }] = [this.#sheet.draft, this.#programs];
    if (value === EMPTY) return this.#empty(dialect);
    return this.#shelf.byId(value) ?? this.#examples(dialect).find(({ draft }) => draft.name === value);
  }

  #examples(dialect: DialectName): Sheet[] {
    return examples(this.#describe(dialect)).map((draft) => ({ draft, origin: "example" }));
  }

  #empty(dialect: DialectName): Sheet {
    return { draft: { dialect, name: `program.${this.#describe(dialect).extensions[0]}`, code: "" }, origin: "empty" };
  }

  #describe(dialect: DialectName): Dialect {
    return this.#dialects.find(({ name }) => name === dialect)!;
  }

  #list(): void {
    const { draft, origin } = this.#sheet;
    const entry = this.#shelf.entry(this.#sheet);
    const value = entry?.id ?? (origin ? { example: draft.name, empty: EMPTY }[origin] : UNLISTED);
    const drafts = this.#shelf.entries(draft.dialect).map((each) => new Option(label(each), each.id));
    const ready = this.#examples(draft.dialect).map((each) => new Option(each.draft.name));
    this.#programs.replaceChildren(
      ...(value === UNLISTED ? [new Option(draft.name, UNLISTED)] : []),
      ...group("Your drafts", drafts),
      ...group("Examples", ready),
      new Option("New program", EMPTY),
    );
    [this.#languages.value, this.#programs.value] = [draft.dialect, value];
    byId<HTMLButtonElement>("delete").disabled = !entry;
    byId("unsaved").hidden = !entry?.isUnsaved;
  }
}

/** A reload would otherwise show the link's program again. */
function dropLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}

function group(title: string, options: HTMLOptionElement[]): HTMLElement[] {
  return options.length > 0 ? [Object.assign(make("optgroup", "", ...options), { label: title })] : [];
}

/** Drafts may share a name, so the time tells them apart. */
function label({ sheet, edited }: Entry): string {
  const time = new Date(edited);
  const isToday = time.toDateString() === new Date().toDateString();
  const when = time.toLocaleString([], isToday ? { timeStyle: "medium" } : { dateStyle: "medium", timeStyle: "short" });
  return edited ? `${sheet.draft.name}, ${when}` : sheet.draft.name;
}
