// Checking the program as it is typed, and showing what the compiler makes of it.

import { byId, make, withCode } from "./dom";
import type { Editor } from "./editor";
import type { Engine } from "./engine";
import { Listing } from "./listing";
import type { Finding, Inspection, Job, Outcome } from "./protocol";

const PAUSE_MS = 120;
const MAX_LISTED_FINDINGS = 8;

export class Inspector {
  readonly listing: Listing;
  readonly #engine: Engine;
  readonly #editor: Editor;
  #latest: Inspection | null = null;
  /** What the last run of this text warned of, and where it failed. */
  #fromRun: Finding[] = [];
  #version = 0;
  #queue = Promise.resolve();

  constructor(engine: Engine, editor: Editor) {
    [this.#engine, this.#editor] = [engine, editor];
    this.listing = new Listing(byId("listing"), (line) => editor.goTo(line));
    for (const id of ["show-bytecode", "show-ir"]) byId(id).addEventListener("change", () => this.#showListing());
  }

  /** Waits for a pause in the typing and for the worker, and gives way to any later request. */
  request(program: () => [Job, Uint8Array]): void {
    const version = ++this.#version;
    this.#fromRun = [];
    const inspect = async (): Promise<void> => {
      if (version !== this.#version) return;
      const [job, bytes] = program();
      try {
        const inspection = await this.#engine.call("inspect", job, bytes);
        if (version === this.#version) this.#show(inspection, job);
      } catch (error) {
        this.listing.show((error as Error).message);
      }
    };
    setTimeout(() => (this.#queue = this.#queue.then(inspect)), PAUSE_MS);
  }

  /** Underlines what a run has warned of, and where it has failed, too. */
  addOutcome({ warnings, error }: Outcome): void {
    const failure = error && error.kind !== "compile" ? [error] : [];
    this.#fromRun = [...warnings, ...failure];
    this.#underline();
  }

  #underline(): void {
    this.#editor.underline([...(this.#latest?.findings ?? []), ...this.#fromRun]);
  }

  #show(inspection: Inspection, { dialect }: Job): void {
    const { findings, numberedLines, parameters } = (this.#latest = inspection);
    const margin = dialect === "mathpp" ? numberedLines : null;
    this.#underline();
    this.#editor.showLineNumbers(margin);
    const items = findings.slice(0, MAX_LISTED_FINDINGS).map((finding) => this.#item(finding, margin));
    const unlisted = findings.length - items.length;
    if (unlisted > 0) items.push(make("li", "more", `… and ${unlisted} more, underlined in the source`));
    byId("findings").replaceChildren(...items);
    byId<HTMLInputElement>("arguments").placeholder = parameters?.join(" ") || "none";
    this.#showListing();
  }

  #item({ kind, message, help, position }: Finding, margin: number[] | null): HTMLElement {
    const severity = kind === "warning" ? "warning" : "error";
    const heading = position ? `${severity} in ${nameLine(position.line, margin)}: ` : `${severity}: `;
    const advice = make("small", "", ...withCode(help ?? ""));
    const button = make("button", severity, make("b", "", heading), ...withCode(message), advice);
    button.addEventListener("click", () => this.#editor.goTo(position?.line ?? 1, position?.column));
    return make("li", "", button);
  }

  #showListing(): void {
    const { bytecode, ir } = this.#latest ?? {};
    const text = byId<HTMLInputElement>("show-ir").checked ? ir : bytecode;
    this.listing.show(
      text ?? (bytecode ? "An .mbc holds no IR." : "There is no listing while the program has an error."),
    );
    this.listing.mark(this.#editor.line);
  }
}

/** Math++'s margin counts as its jumps do, which may not be as its file does. */
function nameLine(line: number, margin: number[] | null): string {
  return margin && margin[line - 1] !== line ? `line ${line} of the file` : `line ${line}`;
}
