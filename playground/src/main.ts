// Starts the page, and connects its controls.

// oxlint-disable-next-line import/no-unassigned-import -- Vite bundles the style sheet
import "./style.css";

import { byId } from "./dom";
import * as drafts from "./draft";
import { Engine, loadModule } from "./engine";
import { LANGUAGES } from "./languages";
import { Playground } from "./playground";
import type { DialectName } from "./protocol";
import { Runner } from "./runner";

const showFailure = (error: Error): void => void (byId("error").textContent = error.message);

function on(id: string, event: string, action: () => Promise<void> | void): void {
  byId(id).addEventListener(event, () => action()?.catch(showFailure));
}

function connect(playground: Playground): void {
  const [dialect, example, file] = [
    byId<HTMLSelectElement>("dialect"),
    byId<HTMLSelectElement>("example"),
    byId<HTMLInputElement>("file"),
  ];

  dialect.append(...Object.entries(LANGUAGES).map(([name, { title }]) => new Option(title, name)));
  on("dialect", "change", () => {
    const draft = drafts.restore(dialect.value as DialectName);
    if (draft) playground.show(draft);
    else playground.showExample(dialect.value as DialectName);
    playground.keep();
  });
  on("example", "change", () => {
    if (!example.value) return;
    playground.showExample(dialect.value as DialectName, example.value);
    playground.keep();
  });
  on("open", "click", () => file.click());
  on("file", "change", async () => {
    const [chosen] = file.files ?? [];
    // Emptied, so that the same file can be opened again.
    if (chosen) await playground.open(chosen).finally(() => (file.value = ""));
  });
  on("save", "click", () => playground.save());
  on("share", "click", () => playground.share());
  on("run", "click", () => playground.run());
  on("optimise", "change", () => playground.inspect());
  for (const name of drafts.FIELDS) on(name, "input", () => playground.keep());
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) void playground.run();
    if (event.key === "Escape") playground.runner.stop();
  });
  addEventListener("hashchange", () => {
    const linked = drafts.decode(location.hash.slice(1));
    if (linked) playground.show(linked);
  });
}

async function start(): Promise<void> {
  const module = await loadModule();
  // Checking has a worker of its own, and so goes on during a run.
  const engine = new Engine(module);
  const playground = new Playground(engine, new Runner(module), await engine.call("dialects"));
  connect(playground);
  const draft = drafts.decode(location.hash.slice(1)) ?? drafts.restore();
  if (draft) playground.show(draft);
  else playground.showExample("mathpp");
  byId<HTMLButtonElement>("run").disabled = false;
}

start().catch((error: Error) => showFailure(new Error(`error: the playground could not start: ${error.message}`)));
