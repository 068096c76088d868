// The pane of bytecode or IR, linked to the source's lines by the headings in the listing.

import { make } from "./dom";
import { OPS } from "./ops";
import { Tooltip } from "./tooltip";

/** More would make typing slow. */
const MAX_ROWS = 4000;
/** What stands before a row's op, and the op. The IR's own calls and returns are not the ops of those names. */
const BYTECODE_ROW = /^( *\d+ {2})(\w+)/;
const IR_ROW = /^( {4}(?:v\d+ = |if )?)(?!(?:call|iterate|return)\b)(\w+)/;

export class Listing {
  readonly #pane: HTMLElement;
  readonly #tooltip: Tooltip;

  constructor(pane: HTMLElement, onPick: (line: number) => void) {
    [this.#pane, this.#tooltip] = [pane, new Tooltip(pane)];
    const pick = (target: HTMLElement): void => {
      const line = target.closest<HTMLElement>("[data-line]")?.dataset["line"];
      if (line) onPick(Number(line));
    };
    pane.addEventListener("click", (event) => {
      const target = event.target as HTMLElement;
      // A tap on an op asks for its meaning, and the editor would take the screen away from that.
      if (!target.matches(".op") && getSelection()?.isCollapsed) pick(target);
    });
    pane.addEventListener("keydown", (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "Enter") pick(event.target as HTMLElement);
      else if (event.key === "ArrowDown") this.#step(1);
      else if (event.key === "ArrowUp") this.#step(-1);
      else return;
      event.preventDefault();
    });
  }

  show(text: string): void {
    const rows = text.trimEnd().split("\n");
    let line: string | undefined;
    const elements = rows.slice(0, MAX_ROWS).map((row) => {
      const heading = /^; (?:line )?(\d+)/.exec(row);
      line = heading?.[1] ?? line;
      const isCode = row.startsWith(" ");
      const element = make("div", heading ? "heading" : isCode ? "" : "label", ...withOp(row || " "));
      if (line && (heading || isCode)) element.dataset["line"] = line;
      return element;
    });
    if (rows.length > MAX_ROWS) elements.push(make("div", "heading", `… and ${rows.length - MAX_ROWS} more rows`));
    this.#tooltip.hide();
    this.#pane.replaceChildren(...elements);
  }

  mark(line: number): void {
    for (const row of this.#pane.querySelectorAll(".current")) row.classList.remove("current");
    const rows = this.#pane.querySelectorAll<HTMLElement>(`[data-line="${line}"]`);
    for (const row of rows) row.classList.add("current");
    // Not `scrollIntoView`, which on a phone would take the page away from the editor.
    const top = rows[0]?.offsetTop;
    const { scrollTop, clientHeight } = this.#pane;
    if (top !== undefined && (top < scrollTop || top > scrollTop + clientHeight - 60))
      this.#pane.scrollTop = top - clientHeight / 3;
  }

  /** Moves the focus to the next op. It starts at the cursor's line. */
  #step(by: 1 | -1): void {
    const ops = [...this.#pane.querySelectorAll<HTMLElement>(".op")];
    const index = ops.findIndex((op) => op === document.activeElement);
    const next = index >= 0 ? ops[index + by] : (this.#pane.querySelector<HTMLElement>(".current .op") ?? ops[0]);
    if (next) next.focus();
    else this.#pane.scrollBy(0, by * this.#pane.clientHeight);
  }
}

function withOp(row: string): (string | Node)[] {
  const [start = "", before = "", name = ""] = BYTECODE_ROW.exec(row) ?? IR_ROW.exec(row) ?? [];
  if (!OPS.has(name)) return [row];
  return [before, Object.assign(make("span", "op", name), { tabIndex: -1 }), row.slice(start.length)];
}
