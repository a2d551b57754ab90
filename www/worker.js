// One agent's worker. It speaks first, gets the verifier that was compiled for it, and hands over to it.
// The site's build puts the modules that it imports in their lines' place, so names must not clash.

import { initSync, serve } from "../pkg/worker.js";
import { onceThereIsRoom } from "./instances.js";

/** @param {MessageEvent<unknown>} event In the annex, it comes with a port that leads to the page. */
function start({ data, ports: [port] }) {
  // A ping may come first.
  if (data instanceof WebAssembly.Module) {
    removeEventListener("message", start);
    onceThereIsRoom(() => initSync({ module: data }))
      .then(() => serve(port ?? self))
      .then(() => port?.start())
      .catch(reportError);
  }
}

addEventListener("message", start);
postMessage("ready for the verifier");
