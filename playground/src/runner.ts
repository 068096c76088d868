// Run and Stop, and the pane of output.

import { byId, fillDefinitions, make } from "./dom";
import { Engine, Stopped } from "./engine";
import type { Job, Outcome } from "./protocol";

export class Runner {
  readonly #engine: Engine;
  readonly #output = byId("output");
  /** Output waits for the next frame, so that many small pieces cost one layout. */
  #unshown: (string | Node)[] = [];
  #isRunning = false;

  constructor(module: WebAssembly.Module) {
    this.#engine = new Engine(module);
    this.#engine.onOutput = (text, isCapped) => {
      if (this.#unshown.length === 0) requestAnimationFrame(() => this.#showOutput());
      this.#unshown.push(text);
      if (isCapped) this.#unshown.push(make("em", "", "\n… the rest of the output is not shown"));
    };
    byId("stop").addEventListener("click", () => this.stop());
  }

  stop(): void {
    if (this.#isRunning) this.#engine.stop();
  }

  /** Stops any run, and empties the pane. */
  clear(): void {
    this.stop();
    this.#unshown = [];
    for (const id of ["output", "warnings", "error", "variables", "status"]) byId(id).replaceChildren();
  }

  /** Null if it did not end by itself. */
  async run(job: Job, bytes: Uint8Array): Promise<Outcome | null> {
    if (this.#isRunning) return null;
    this.clear();
    this.#setRunning(true);
    const status = byId("status");
    status.textContent = "Running…";
    try {
      const outcome = await this.#engine.call("run", job, bytes);
      const { error, warnings, seconds, variables } = outcome;
      byId("warnings").textContent = warnings.map(({ text }) => text).join("\n");
      byId("error").textContent = error?.text ?? "";
      status.textContent =
        seconds === null ? "Did not run" : `${error ? "Failed after" : "Ran in"} ${duration(seconds)}`;
      fillDefinitions(byId("variables"), variables);
      return outcome;
    } catch (error) {
      status.textContent = "Stopped";
      if (!(error instanceof Stopped)) byId("error").textContent = (error as Error).message;
      return null;
    } finally {
      this.#showOutput();
      this.#setRunning(false);
    }
  }

  #setRunning(isRunning: boolean): void {
    this.#isRunning = isRunning;
    const [run, stop] = [byId<HTMLButtonElement>("run"), byId<HTMLButtonElement>("stop")];
    const [enabled, disabled] = isRunning ? [stop, run] : [run, stop];
    const hadFocus = document.activeElement === disabled;
    [enabled.disabled, disabled.disabled] = [false, true];
    if (hadFocus) enabled.focus();
  }

  #showOutput(): void {
    const pane = this.#output;
    const wasAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 30;
    for (const piece of this.#unshown.splice(0)) pane.append(piece);
    pane.normalize();
    if (wasAtEnd) pane.scrollTop = pane.scrollHeight;
  }
}

function duration(seconds: number): string {
  return seconds < 1 ? `${(1000 * seconds).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}
