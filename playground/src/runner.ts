// Run and Stop, and the pane of output.

import { byId, fillDefinitions, make } from "./dom";
import { Engine, Stopped } from "./engine";
import type { Job, Outcome } from "./protocol";

export class Runner {
  readonly #engine: Engine;
  readonly #output = byId("output");
  /** Output waits for the next frame, so that many small pieces cost one layout. */
  #unshown: (string | Node)[] = [];
  /** The run under way. One that has been stopped leaves the pane to its successor. */
  #running: Promise<Outcome> | null = null;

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
    if (!this.#running) return;
    this.#engine.stop();
    this.#end("Stopped");
  }

  /** Stops any run, and empties the pane. */
  clear(): void {
    this.stop();
    for (const id of ["output", "warnings", "error", "variables", "status"]) byId(id).replaceChildren();
    delete this.#output.dataset["note"];
  }

  /** Takes the place of any run under way. Null if it did not end by itself. */
  async run(job: Job, bytes: Uint8Array): Promise<Outcome | null> {
    this.clear();
    const running = (this.#running = this.#engine.call("run", job, bytes));
    byId("status").textContent = "Running…";
    byId<HTMLButtonElement>("stop").disabled = false;
    reveal();
    try {
      const outcome = await running;
      if (running !== this.#running) return null;
      this.#showOutcome(outcome);
      return outcome;
    } catch (error) {
      if (error instanceof Stopped) return null;
      byId("error").textContent = (error as Error).message;
      this.#end("Stopped");
      return null;
    }
  }

  #showOutcome({ error, warnings, seconds, variables }: Outcome): void {
    byId("warnings").textContent = warnings.map(({ text }) => text).join("\n");
    byId("error").textContent = error?.text ?? "";
    fillDefinitions(byId("variables"), variables);
    if (!error) this.#output.dataset["note"] = "The program printed nothing.";
    this.#end(seconds === null ? "Did not run" : `${error ? "Failed after" : "Ran in"} ${duration(seconds)}`);
    // The pane has grown. A user who has scrolled away from it meanwhile is left there.
    const { top, bottom } = byId("outcome").getBoundingClientRect();
    if (top < innerHeight && bottom > 0) reveal();
  }

  #end(status: string): void {
    this.#running = null;
    this.#showOutput();
    byId("status").textContent = status;
    const stop = byId<HTMLButtonElement>("stop");
    if (document.activeElement === stop) byId("run").focus({ preventScroll: true });
    stop.disabled = true;
  }

  #showOutput(): void {
    const pane = this.#output;
    const wasAtEnd = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 30;
    for (const piece of this.#unshown.splice(0)) pane.append(piece);
    pane.normalize();
    if (wasAtEnd) pane.scrollTop = pane.scrollHeight;
  }
}

/** On a phone the output is below the screen. */
function reveal(): void {
  byId("outcome").scrollIntoView({ block: "nearest" });
}

function duration(seconds: number): string {
  return seconds < 1 ? `${(1000 * seconds).toFixed(1)} ms` : `${seconds.toFixed(2)} s`;
}
