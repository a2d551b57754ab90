// The hidden frame that holds the workers for which the page has no room. See `workers.js`.

import { compileVerifier, startAgent } from "./verifier.js";

const verifier = compileVerifier();

addEventListener("message", ({ source, ports: [control, line] }) => {
  if (source === parent && control && line) {
    const worker = verifier.then((module) => startAgent(module, [line]));
    const report = (/** @type {{message?: string}} */ { message }) => control.postMessage(message ?? "its script did not load");
    worker.then((started) => started.addEventListener("error", report), report);
    control.addEventListener("message", () => worker.then((started) => started.terminate(), report).then(() => control.close()));
    control.start();
  }
});
