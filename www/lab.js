// A worker that takes long computations off the page: a reach problem, or a sweep's runs.

import init, { work } from "../pkg/lab.js";
import { onceThereIsRoom } from "./room.js";

const loaded = onceThereIsRoom(init);

addEventListener("message", (/** @type {MessageEvent<Uint8Array>} */ { data }) => {
  loaded.then(() => work(data, (/** @type {Uint8Array} */ result) => postMessage(result))).catch(reportError);
});
