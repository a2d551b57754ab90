// A worker that takes long computations off the page: a reach problem, a sweep's runs, or a long file.

import init, { work } from "../pkg/lab.js";
import { onceThereIsRoom } from "./instances.js";

const loaded = onceThereIsRoom(init);

addEventListener("message", (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  loaded.then(() => work(data, (/** @type {Uint8Array} */ result) => postMessage(result))).catch(reportError);
});
