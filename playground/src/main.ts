// Starts the page, and connects its controls.

// oxlint-disable-next-line import/no-unassigned-import -- Vite bundles the style sheet
import "./style.css";

import { byId } from "./dom";
import { Engine, loadModule } from "./engine";
import { Playground } from "./playground";
import { Runner } from "./runner";

function showFailure(error: Error): void {
  byId("error").textContent = error.message;
  byId("error").scrollIntoView({ block: "nearest" });
}

function on(id: string, event: string, action: () => Promise<void> | void): void {
  byId(id).addEventListener(event, () => action()?.catch(showFailure));
}

function connect(playground: Playground): void {
  const file = byId<HTMLInputElement>("file");
  on("open", "click", () => file.click());
  on("file", "change", async () => {
    const [chosen] = file.files ?? [];
    // Emptied, so that the same file can be opened again.
    if (chosen) await playground.open(chosen).finally(() => (file.value = ""));
  });
  on("save-source", "click", () => playground.saveSource());
  on("save-bytecode", "click", () => playground.saveBytecode());
  on("share", "click", () => playground.share());
  on("run", "click", () => playground.run());
  on("optimise", "change", () => playground.inspect());
  addEventListener("keydown", (event) => {
    if (event.key === "Escape") playground.runner.stop();
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    // It would also press a button that has the focus.
    event.preventDefault();
    if (!event.repeat) void playground.run();
  });
}

async function start(): Promise<void> {
  const module = await loadModule();
  // Checking has a worker of its own, and so goes on during a run.
  const engine = new Engine(module);
  connect(new Playground(engine, new Runner(module), await engine.call("dialects")));
  // Anything that was typed before this would be overwritten.
  byId<HTMLFieldSetElement>("fields").disabled = false;
  byId<HTMLButtonElement>("run").disabled = false;
}

start().catch((error: Error) => showFailure(new Error(`error: the playground could not start: ${error.message}`)));
