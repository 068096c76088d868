// The program on the page, and what the controls do with it.

import { Chooser } from "./chooser";
import { byId, download, fillDefinitions, make } from "./dom";
import { Editor } from "./editor";
import type { Engine } from "./engine";
import { readFields, runSettings, showFields, watchFields } from "./fields";
import { Inspector } from "./inspector";
import { LANGUAGES } from "./languages";
import { type Dialect, FIELDS, type Job } from "./protocol";
import type { Runner } from "./runner";
import type { Sheet } from "./shelf";

const MAX_FILE_BYTES = 64 << 20;
const LINE_END = /[\n\r\u2028\u2029]/;

export class Playground {
  readonly #editor: Editor;
  readonly #inspector: Inspector;
  readonly #chooser: Chooser;
  #sheet!: Sheet;
  /** Counts the changes, so that a run's counts are shown only beside the text that ran. */
  #version = 0;

  constructor(
    readonly engine: Engine,
    readonly runner: Runner,
    readonly dialects: Dialect[],
  ) {
    this.#editor = new Editor(byId("editor"), {
      edit: () => {
        delete this.#sheet.file;
        this.#version++;
        this.#chooser.keep({ ...this.#sheet.draft, code: this.#editor.text });
        this.inspect();
      },
      move: (line) => this.#inspector.listing.mark(line),
    });
    this.#inspector = new Inspector(engine, this.#editor);
    this.#chooser = new Chooser(dialects, (sheet) => this.#show(sheet));
    watchFields(() => this.#chooser.keep({ ...this.#sheet.draft, ...readFields() }));
  }

  inspect(): void {
    this.#inspector.request(() => [this.#job(), this.#bytes()]);
  }

  async run(): Promise<void> {
    const version = this.#version;
    const outcome = await this.runner.run({ ...this.#job(), ...runSettings(), countLines: true }, this.#bytes());
    if (!outcome || version !== this.#version) return;
    this.#editor.showCounts(outcome.counts);
    this.#inspector.addOutcome(outcome);
  }

  async open(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) throw new Error("error: the file is larger than the limit of 64 MiB");
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { dialect, text } = await this.engine.call("open", file.name, bytes, this.#sheet.draft.dialect);
    const draft = { dialect: dialect ?? this.#sheet.draft.dialect, name: file.name, code: text };
    this.#chooser.open(draft, { bytes, isBytecode: !dialect });
  }

  /** Under a name from which the command line can tell the language. */
  saveSource(): void {
    const { name, code } = this.#sheet.draft;
    const { extensions } = this.#dialect();
    // A calculator's file is binary, and this is its text.
    const isApt = extensions.some((extension) => extension !== "8xp" && name.toLowerCase().endsWith(`.${extension}`));
    download(isApt ? name : withExtension(name, extensions[0]!), code);
  }

  async saveBytecode(): Promise<void> {
    const name = withExtension(this.#sheet.draft.name, "mbc");
    download(name, await this.engine.call("compile", this.#job(), this.#bytes()));
  }

  async share(): Promise<void> {
    const link = this.#chooser.link();
    try {
      await navigator.clipboard.writeText(link);
      byId("status").textContent = "The link is copied";
    } catch {
      byId("status").textContent = "The link is in the address bar";
    }
  }

  /** Runs nothing. */
  #show(sheet: Sheet): void {
    this.#sheet = sheet;
    this.#version++;
    const { draft, file } = sheet;
    const { title, author, crib } = this.#dialect();
    const { symbols, fields } = LANGUAGES[draft.dialect];
    const isBytecode = file?.isBytecode ?? false;
    this.runner.clear();
    this.#editor.load(sheet, draft.code, isBytecode ? null : this.#dialect());
    showFields(draft, isBytecode ? FIELDS : fields);
    byId("name").textContent = draft.name;
    byId<HTMLButtonElement>("save-source").disabled = isBytecode;
    byId("crib-title").textContent = `${title}, by ${author}, in brief`;
    fillDefinitions(byId("crib"), crib);
    byId("symbols").replaceChildren(...(isBytecode ? [] : symbols).map((symbol) => this.#symbolButton(symbol)));
    this.inspect();
  }

  #dialect(): Dialect {
    return this.dialects.find(({ name }) => name === this.#sheet.draft.dialect)!;
  }

  #symbolButton(symbol: string): HTMLElement {
    const button = make("button", "", symbol);
    button.addEventListener("click", () => this.#editor.type(symbol));
    return button;
  }

  #job(): Job {
    const { draft, file } = this.#sheet;
    return {
      name: draft.name,
      dialect: file?.isBytecode ? null : draft.dialect,
      optimise: byId<HTMLInputElement>("optimise").checked,
      // One line is a calculation, as with `mvm run -e`. More is a script, which must run from a file too.
      bareExpressions: !LINE_END.test(draft.code.trim()),
    };
  }

  #bytes(): Uint8Array {
    return this.#sheet.file?.bytes ?? new TextEncoder().encode(this.#sheet.draft.code);
  }
}

function withExtension(name: string, extension: string): string {
  return `${name.replace(/\.[^.]*$/, "")}.${extension}`;
}
