// One agent's worker. It speaks first, gets the verifier that the page compiled, and hands over to it.

import { initSync, serve } from "../pkg/worker.js";

/** @param {MessageEvent<unknown>} event */
function start({ data }) {
  // A ping may come first.
  if (data instanceof WebAssembly.Module) {
    removeEventListener("message", start);
    initSync({ module: data });
    serve();
  }
}

addEventListener("message", start);
postMessage("ready for the verifier");
