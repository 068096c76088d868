// The pane of bytecode or IR, linked to the source's lines by the headings in the listing.

import { make } from "./dom";

/** More would make typing slow. */
const MAX_ROWS = 4000;

export class Listing {
  readonly #pane: HTMLElement;

  constructor(pane: HTMLElement, onPick: (line: number) => void) {
    this.#pane = pane;
    pane.addEventListener("click", ({ target }) => {
      const line = (target as HTMLElement).closest<HTMLElement>("[data-line]")?.dataset["line"];
      if (line && getSelection()?.isCollapsed) onPick(Number(line));
    });
  }

  show(text: string): void {
    const rows = text.trimEnd().split("\n");
    let line: string | undefined;
    const elements = rows.slice(0, MAX_ROWS).map((row) => {
      const heading = /^; (?:line )?(\d+)/.exec(row);
      line = heading?.[1] ?? line;
      const isCode = row.startsWith(" ");
      const element = make("div", heading ? "heading" : isCode ? "" : "label", row || " ");
      if (line && (heading || isCode)) element.dataset["line"] = line;
      return element;
    });
    if (rows.length > MAX_ROWS) elements.push(make("div", "heading", `… and ${rows.length - MAX_ROWS} more rows`));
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
}
