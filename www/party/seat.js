// Runs the guest in a worker, and keeps asking it for a view.
//
// A view is made after it was asked for. So the time since the asking bounds its age, however long
// either message was queued, and by this page's own clocks.

import { capitalised } from "./dom.js";
import { seedFor } from "./memory.js";

/** @import { Box, News, Order, Status, View } from "./messages.js" */

/** The rest between a view and asking for the next. */
const REST_MS = 40;
/** A guest that is out of the room has this long to say goodbye. */
const PARTING_MS = 1000;

/**
 * @typedef {object} Page
 * @property {() => string} name
 * @property {() => Box} area The part of the world whose regions it needs.
 * @property {(view: View, ageMs: () => number) => void} show `ageMs` gives the most that the view's age can now be.
 * @property {(link: string) => void} showLink
 */

/** @returns {Promise<WebAssembly.Module>} */
async function compile() {
  const response = await fetch(new URL("../../pkg/party_bg.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`its code did not load (HTTP ${response.status})`);
  }
  // Streaming needs the right MIME type, which not every static host sends.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** The steady clock may stand still while a device sleeps, and the calendar may be set back. */
function startStopwatch() {
  const steadyMs = performance.now();
  const dateMs = Date.now();
  return () => Math.max(performance.now() - steadyMs, Date.now() - dateMs);
}

export class Seat {
  #page;
  #worker = new Worker(new URL("guest.js", import.meta.url), { type: "module" });
  /** @type {"starting" | "serving" | "over"} */
  #stage = "starting";
  #sinceAskingMs = () => Infinity;

  /**
   * @param {string} link
   * @param {Page} page
   */
  constructor(link, page) {
    this.#page = page;
    this.#worker.addEventListener("message", ({ data }) => this.#stage !== "over" && this.#hear(JSON.parse(data)));
    this.#worker.addEventListener("error", ({ message }) => this.#fail(message || "its worker did not load"));
    compile()
      .then((module) => this.#worker.postMessage({ module, link }))
      .catch((/** @type {Error} */ error) => this.#fail(error.message));
  }

  /** @param {Order} order */
  order(order) {
    if (this.#stage === "serving") {
      this.#worker.postMessage(JSON.stringify(order));
    }
  }

  leave() {
    if (this.#stage === "starting") {
      this.#end({ condition: "ended", sentence: "You have left the room.", mayRejoin: true });
    }
    this.order("leave");
  }

  /** @param {News} news */
  #hear({ view, link, room, badLink, isServing }) {
    if (view) {
      this.#take(view);
    } else if (link) {
      this.#page.showLink(link);
    } else if (room) {
      this.#worker.postMessage({ seed: seedFor(room), name: this.#page.name() });
    } else if (badLink) {
      this.#end({ condition: "bad-link", sentence: `${capitalised(badLink)}.`, mayRejoin: false });
    } else if (isServing) {
      this.#stage = "serving";
      this.#ask();
    }
  }

  #ask() {
    this.#sinceAskingMs = startStopwatch();
    this.order({ look: this.#page.area() });
  }

  /** @param {View} view */
  #take(view) {
    if (view.status.condition === "ended") {
      this.#end(view.status);
    } else {
      setTimeout(() => this.#ask(), REST_MS);
      this.#page.show(view, this.#sinceAskingMs);
    }
  }

  /** @param {string} cause */
  #fail(cause) {
    if (this.#stage !== "over") {
      this.#end({ condition: "ended", sentence: `This page has stopped working: ${cause}.`, mayRejoin: true });
    }
  }

  /** @param {Status} status */
  #end(status) {
    this.#stage = "over";
    setTimeout(() => this.#worker.terminate(), PARTING_MS);
    this.#page.show({ status, clockBoundMs: null, roundTripMs: null, flight: null, regions: [] }, () => Infinity);
  }
}
