// The page's side of a worker.

import wasmAddress from "../generated/mvm_engine_bg.wasm?url";
import type { Calls, Reply, Request } from "./protocol";
// Inline, so that starting a worker afresh needs no request.
// oxlint-disable-next-line import/default -- Vite makes this export
import EngineWorker from "./worker?worker&inline";

/** What a call fails with when its worker is stopped. */
export class Stopped extends Error {}

export async function loadModule(): Promise<WebAssembly.Module> {
  // Not `compileStreaming`, which fails on a host that gives the file the wrong type.
  return WebAssembly.compile(await (await fetch(wasmAddress)).arrayBuffer());
}

export class Engine {
  onOutput: (text: string, isCapped: boolean) => void = () => {};
  readonly #module: WebAssembly.Module;
  #worker: Worker | null = null;
  /** The calls under way, oldest first. */
  #waiting: { resolve: (result: never) => void; reject: (error: Error) => void }[] = [];

  constructor(module: WebAssembly.Module) {
    this.#module = module;
  }

  call<Name extends keyof Calls>(call: Name, ...parameters: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      (this.#worker ??= this.#start()).postMessage({ call, parameters } satisfies Request, []);
    });
  }

  /** Ending its worker is the one way to stop any run without shared memory, which a plain static host does not allow. */
  stop(): void {
    this.#worker?.terminate();
    this.#worker = null;
    for (const { reject } of this.#waiting.splice(0)) reject(new Stopped("stopped"));
  }

  #start(): Worker {
    const worker = new EngineWorker();
    worker.postMessage({ module: this.#module } satisfies Request, []);
    worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.#worker) return;
      if ("output" in data) this.onOutput(data.output, data.isCapped);
      else if ("result" in data) this.#waiting.shift()?.resolve(data.result as never);
      else {
        this.#waiting.shift()?.reject(new Error(data.failure));
        if (data.isFatal) this.stop();
      }
    });
    return worker;
  }
}
