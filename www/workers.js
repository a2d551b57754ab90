// Starts the page's workers.
//
// Chromium reserves 8 GB of addresses for each wasm instance, so a process has room for 124. Further
// agents therefore go in a hidden frame, the annex. The service worker sends it with a header that
// gets it a process of its own, and as it has the page's origin, it shares the page's channels.

import { startAgent } from "./verifier.js";

/** The agents in the page's own process. The rest of its room is for laboratories. */
const ROOM = 110;

/** @typedef {EventTarget & Pick<Worker, "postMessage" | "terminate">} Handle What the page needs of a worker. */

export class Workers {
  #verifier;
  #prepared;
  /** @type {Set<Handle>} */
  #here = new Set();
  /** @type {Promise<HTMLIFrameElement> | undefined} */
  #annex;

  /**
   * @param {WebAssembly.Module} verifier
   * @param {() => Promise<unknown>} prepared Resolves once the service worker runs, or will not.
   */
  constructor(verifier, prepared) {
    this.#verifier = verifier;
    this.#prepared = prepared;
  }

  /** @returns {Handle} */
  laboratory() {
    return new Worker(new URL("lab.js", import.meta.url), { type: "module" });
  }

  /**
   * @param {string} [broker] Its address, unless it is the one of this page's server.
   * @returns {Handle}
   */
  host(broker) {
    const worker = new Worker(new URL("party/host.js", import.meta.url), { type: "module" });
    worker.postMessage({ address: location.href, broker });
    return worker;
  }

  /** @returns {Handle} */
  agent() {
    if (this.#here.size >= ROOM) {
      return this.#agentInAnnex();
    }
    const worker = startAgent(this.#verifier);
    const terminate = worker.terminate.bind(worker);
    this.#here.add(worker);
    return Object.assign(worker, { terminate: () => void (this.#here.delete(worker) && terminate()) });
  }

  /** @returns {Handle} A port that leads straight to the worker, so no report waits for the annex. */
  #agentInAnnex() {
    const [control, line] = [new MessageChannel(), new MessageChannel()];
    this.#annex ??= this.#prepared().then(openAnnex);
    this.#annex.then((annex) => annex.contentWindow?.postMessage("start", origin, [control.port2, line.port2]));
    control.port1.addEventListener("message", ({ data }) => line.port1.dispatchEvent(new ErrorEvent("error", { message: data })));
    control.port1.start();
    line.port1.start();
    function terminate() {
      control.port1.postMessage("terminate");
      line.port1.close();
    }
    return Object.assign(line.port1, { terminate });
  }
}

/** @returns {Promise<HTMLIFrameElement>} */
function openAnnex() {
  const frame = Object.assign(document.createElement("iframe"), { hidden: true, src: new URL("annex.html", import.meta.url).href });
  document.body.append(frame);
  return new Promise((resolve) => frame.addEventListener("load", () => resolve(frame)));
}
