// Runs the engine off the page's thread, one call at a time.

import * as engine from "../generated/mvm_engine.js";
import type { Calls, Reply, Request } from "./protocol";

/** In UTF-16 units. The run goes on beyond this, unseen, so that a flood cannot swamp the page. */
const MAX_OUTPUT = 100_000;

// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a worker's messages have only one place to go
const reply = (message: Reply): void => postMessage(message);

function cappedPrinter(): (text: string) => void {
  let room = MAX_OUTPUT;
  return (text) => {
    if (room >= 0) reply({ output: text.slice(0, room), isCapped: text.length > room });
    room -= text.length;
  };
}

const calls: Calls = {
  dialects: () => JSON.parse(engine.dialects()),
  open: (name, bytes, fallback) => JSON.parse(engine.open(name, bytes, fallback)),
  inspect: (job, bytes) => JSON.parse(engine.inspect(JSON.stringify(job), bytes)),
  compile: (job, bytes) => new Uint8Array(engine.compile(JSON.stringify(job), bytes)),
  run: (job, bytes) => JSON.parse(engine.run(JSON.stringify(job), bytes, cappedPrinter())),
};

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if ("module" in data) {
    engine.initSync({ module: data.module });
    return;
  }
  try {
    reply({ result: Reflect.apply(calls[data.call], undefined, data.parameters) });
  } catch (error) {
    // After a trap, the engine's memory may be in any state.
    const isFatal = error instanceof WebAssembly.RuntimeError || error instanceof RangeError;
    const failure = isFatal ? "error: the browser has no more memory for this program" : (error as Error).message;
    reply({ failure, isFatal });
  }
});
