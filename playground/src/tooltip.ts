// The meaning of the op that is under the pointer, or has the focus.

import { byId, make, withCode } from "./dom";
import { OPS } from "./ops";

const MARGIN = 8;

const opAt = (target: EventTarget | null) => (target instanceof Element ? target.closest<HTMLElement>(".op") : null);

export class Tooltip {
  readonly #tip = byId("meaning");
  readonly #pane: HTMLElement;
  #op: HTMLElement | null = null;

  constructor(pane: HTMLElement) {
    this.#pane = pane;
    // Not `pointerover`, which also comes when the keys scroll the pane under a pointer at rest.
    pane.addEventListener("pointermove", ({ target }) => this.#show(opAt(target)));
    pane.addEventListener("pointerleave", () => this.#show(opAt(document.activeElement)));
    // A tap gives an op the focus too.
    pane.addEventListener("focusin", ({ target }) => this.#show(opAt(target)));
    pane.addEventListener("focusout", () => this.hide());
    addEventListener("keydown", ({ key }) => key === "Escape" && this.hide());
    addEventListener("scroll", () => this.#place(), { capture: true });
    addEventListener("resize", () => this.#place());
  }

  hide(): void {
    this.#show(null);
  }

  #show(element: HTMLElement | null): void {
    if (element === this.#op) return;
    this.#op?.removeAttribute("aria-describedby");
    this.#op = element;
    const op = OPS.get(element?.textContent ?? "");
    this.#tip.hidden = !op;
    if (!element || !op) return;
    const operands = op.operands.map((kind, index) => `${"abc"[index]}: ${kind}`).join(", ");
    const heading = make("code", "", make("b", "", element.textContent), ` ${operands}`);
    this.#tip.replaceChildren(make("div", "", heading), make("div", "", ...withCode(op.meaning)));
    element.setAttribute("aria-describedby", this.#tip.id);
    this.#place();
  }

  /** Below the op, or above it if there is no room, and within the window. */
  #place(): void {
    if (!this.#op) return;
    const [op, pane] = [this.#op.getBoundingClientRect(), this.#pane.getBoundingClientRect()];
    this.#tip.hidden = op.bottom < pane.top || op.top > pane.bottom;
    const { width, height } = this.#tip.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    this.#tip.style.left = `${Math.max(MARGIN, Math.min(op.left, clientWidth - width - MARGIN))}px`;
    this.#tip.style.top = `${op.bottom + height + MARGIN > clientHeight ? op.top - height - 2 : op.bottom + 2}px`;
  }
}
