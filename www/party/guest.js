// The worker that is a room's guest. It is given a link, names the room, and is given its seed for that room.

import init, { roomOf, serveGuest } from "../../pkg/party.js";
import { onceThereIsRoom } from "../instances.js";

/** @param {{room?: string, badLink?: string, isServing?: boolean}} news */
function tell(news) {
  postMessage(JSON.stringify(news));
}

/** @returns {Promise<any>} */
function nextMessage() {
  return new Promise((resolve) => addEventListener("message", ({ data }) => resolve(data), { once: true }));
}

async function start() {
  const { module, link } = await nextMessage();
  await onceThereIsRoom(() => init({ module_or_path: module }));
  try {
    tell({ room: roomOf(link) });
  } catch (error) {
    tell({ badLink: /** @type {Error} */ (error).message });
    return;
  }
  const { seed, name } = await nextMessage();
  serveGuest(self, link, seed, name);
  tell({ isServing: true });
}

start().catch(reportError);
