// The worker that hosts a room. Its first message names the page and the broker.

import init, { serveHost } from "../../pkg/party.js";
import { onceThereIsRoom } from "../instances.js";

/** @param {MessageEvent<{address: string, broker?: string}>} event */
function start({ data }) {
  onceThereIsRoom(init)
    .then(() => serveHost(self, data.address, data.broker))
    .catch(reportError);
}

addEventListener("message", start, { once: true });
