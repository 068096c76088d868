// The program on the page, and what the controls do with it.

import { byId, fillDefinitions, make } from "./dom";
import * as drafts from "./draft";
import { type Draft, FIELDS } from "./draft";
import { Editor } from "./editor";
import type { Engine } from "./engine";
import { Inspector } from "./inspector";
import { EXAMPLE_FIELDS, EXAMPLES, LANGUAGES } from "./languages";
import type { Dialect, DialectName, Job } from "./protocol";
import type { Runner } from "./runner";

const LIMITS = ["timeout", "maxSteps", "maxMemory", "maxBits"] as const;
const MAX_FILE_BYTES = 64 << 20;

const field = (id: string) => byId<HTMLInputElement>(id);

export class Playground {
  readonly #editor: Editor;
  readonly #inspector: Inspector;
  #dialect: DialectName = "mathpp";
  #name = "";
  /** A file's own bytes stand for it until it is edited, since a calculator's tokens can say more than their text. */
  #file: { bytes: Uint8Array; isBytecode: boolean } | null = null;
  /** Counts the changes, so that a run's counts are shown only beside the text that ran. */
  #version = 0;

  constructor(
    readonly engine: Engine,
    readonly runner: Runner,
    readonly dialects: Dialect[],
  ) {
    this.#editor = new Editor(byId("editor"), {
      edit: () => {
        this.#file = null;
        this.#version++;
        this.keep();
        this.inspect();
      },
      move: (line) => this.#inspector.listing.mark(line),
    });
    this.#inspector = new Inspector(engine, this.#editor);
  }

  /** Runs nothing. */
  show(draft: Draft, file: { bytes: Uint8Array; isBytecode: boolean } | null = null): void {
    const dialect = this.#describe(draft.dialect);
    const { title, author, crib, symbols } = LANGUAGES[draft.dialect];
    [this.#dialect, this.#name, this.#file] = [draft.dialect, draft.name || `program.${dialect.extensions[0]}`, file];
    this.#version++;
    this.runner.clear();
    this.#editor.load(draft.code, file?.isBytecode ? null : dialect);
    for (const name of FIELDS) field(name).value = draft[name];
    field("dialect").value = draft.dialect;
    byId("name").textContent = this.#name;
    byId("crib-title").textContent = `${title}, by ${author}, in brief`;
    fillDefinitions(byId("crib"), crib);
    byId("symbols").replaceChildren(...(file?.isBytecode ? [] : symbols).map((symbol) => this.#symbolButton(symbol)));
    const options = this.#examples(draft.dialect).map(
      (name) => new Option(name, name, false, EXAMPLES.get(name) === draft.code),
    );
    byId("example").replaceChildren(new Option("choose…", ""), ...options);
    this.inspect();
  }

  showExample(dialect: DialectName, name = this.#examples(dialect).at(dialect === "mathpp" ? -1 : 0) ?? ""): void {
    this.show({
      dialect,
      name,
      code: EXAMPLES.get(name) ?? "",
      input: "",
      arguments: "",
      seed: "",
      ...EXAMPLE_FIELDS[name],
    });
  }

  /** Saves the draft. It then differs from any link that it came from. */
  keep(): void {
    if (this.#file?.isBytecode) return;
    if (!drafts.save(this.#draft())) byId("status").textContent = "The browser cannot keep this draft";
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  }

  inspect(): void {
    this.#inspector.request(() => [{ ...this.#job(), bareExpressions: true }, this.#bytes()]);
  }

  async run(): Promise<void> {
    const version = this.#version;
    const job: Job = {
      ...this.#job(),
      bareExpressions: true,
      countLines: true,
      input: field("input").value,
      seed: field("seed").value,
    };
    job.arguments = field("arguments").value.match(/\S+/g) ?? [];
    for (const limit of LIMITS) job[limit] = field(limit).value;
    const outcome = await this.runner.run(job, this.#bytes());
    if (!outcome || version !== this.#version) return;
    this.#editor.showCounts(outcome.counts);
    this.#inspector.addOutcome(outcome);
  }

  async open(file: File): Promise<void> {
    if (file.size > MAX_FILE_BYTES) throw new Error("error: the file is larger than the limit of 64 MiB");
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { dialect, text } = await this.engine.call("open", file.name, bytes, this.#dialect);
    this.show(
      { ...this.#draft(), dialect: dialect ?? this.#dialect, name: file.name, code: text },
      { bytes, isBytecode: !dialect },
    );
    this.keep();
  }

  async save(): Promise<void> {
    const bytes = await this.engine.call("compile", { ...this.#job(), bareExpressions: true }, this.#bytes());
    const link = make("a", "");
    link.href = URL.createObjectURL(new Blob([bytes]));
    link.download = `${this.#name.replace(/\.[^.]*$/, "")}.mbc`;
    link.click();
    URL.revokeObjectURL(link.href);
  }

  async share(): Promise<void> {
    if (this.#file?.isBytecode) throw new Error("error: a link carries a source, and an .mbc has none");
    history.replaceState(null, "", `#${drafts.encode(this.#draft())}`);
    try {
      await navigator.clipboard.writeText(location.href);
      byId("status").textContent = "The link is copied";
    } catch {
      byId("status").textContent = "The link is in the address bar";
    }
  }

  #describe(name: DialectName): Dialect {
    return this.dialects.find((dialect) => dialect.name === name) ?? { name, extensions: [], words: [] };
  }

  #examples(dialect: DialectName): string[] {
    return [...EXAMPLES.keys()].filter((name) => name.endsWith(`.${this.#describe(dialect).extensions[0]}`));
  }

  #symbolButton(symbol: string): HTMLElement {
    const button = make("button", "", symbol);
    button.addEventListener("click", () => this.#editor.type(symbol));
    return button;
  }

  #draft(): Draft {
    const [input = "", words = "", seed = ""] = FIELDS.map((name) => field(name).value);
    return { dialect: this.#dialect, name: this.#name, code: this.#editor.text, input, arguments: words, seed };
  }

  #job(): Job {
    return {
      name: this.#name,
      dialect: this.#file?.isBytecode ? null : this.#dialect,
      optimise: field("optimise").checked,
    };
  }

  #bytes(): Uint8Array {
    return this.#file?.bytes ?? new TextEncoder().encode(this.#editor.text);
  }
}
