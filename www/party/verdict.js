// Shows the verdicts of the newest view, for only as long as that holds and the page is in sight.

import { capitalised, find, make, write } from "./dom.js";

/** @import { Check, Proof, View } from "./messages.js" */

/** What is shown is looked at again after this long, and must still be true by then. */
const TICK_MS = 50;
/** About how old a view gets before the next has come. A figure that allows for that keeps still. */
const USUAL_AGE_MS = 50;
/** The least time between two things that a screen reader is made to say. */
const QUIET_MS = 3000;

/** @typedef {{tone: "safe" | "uncertain" | "none", headline: string, reason: string}} Verdict */

/**
 * For how long a proof can be promised until the next tick, rounded down.
 * @param {Proof[]} proofs
 * @param {number} ageMs
 */
function duration(proofs, ageMs) {
  const ms = Math.min(...proofs.flatMap(({ leftMs, leastMs }) => [leftMs - ageMs, leastMs - USUAL_AGE_MS])) - TICK_MS;
  return ms < 100 ? "under 0.1 s" : `${(Math.floor(ms / 100) / 10).toFixed(1)} s`;
}

/**
 * @param {Check[]} checks
 * @param {number} ageMs
 * @returns {Verdict}
 */
function overall(checks, ageMs) {
  if (checks.length === 0) {
    return { tone: "none", headline: "Nothing to prove", reason: "There is no other vehicle, and no region to avoid." };
  }
  const [doubted, ...others] = checks.filter(({ proof }) => !proof);
  if (doubted) {
    const more = others.length > 0 ? ` ${others.length} more ${others.length > 1 ? "are" : "is"} uncertain.` : "";
    return { tone: "uncertain", headline: "Uncertain", reason: `Cannot prove that it will ${doubted.promise}: ${doubted.doubt}.${more}` };
  }
  const proofs = checks.flatMap(({ proof }) => proof ?? []);
  const promises = checks.length > 3 ? `pass all ${checks.length} of its checks` : new Intl.ListFormat("en-GB").format(checks.map(({ promise }) => promise));
  const proved = proofs.some(({ ifHeld }) => ifHeld) ? "Only if inputs are held: your vehicle has then proved" : "Your vehicle has proved";
  return { tone: "safe", headline: `Safe for ${duration(proofs, ageMs)}`, reason: `${proved} that it will ${promises}.` };
}

/**
 * @param {View | undefined} view One that has no verdict that holds.
 * @returns {Verdict}
 */
function withoutProofs(view) {
  if (view?.flight && view.status.condition === "lost") {
    return { tone: "uncertain", headline: "Uncertain", reason: "Without the host's time, your vehicle can prove nothing." };
  }
  const reason = view && !view.flight ? "You have no vehicle." : "Waiting for a fresh check.";
  return { tone: "none", headline: "No verdict", reason };
}

export class Verdicts {
  #panel = find("#verdict", HTMLElement);
  #fold = find("#all-checks", HTMLDetailsElement);
  #list = find("#checks", HTMLElement);
  /** @type {View | undefined} */
  #view;
  #ageMs = () => Infinity;
  /** @type {number | undefined} */
  #timer;
  #isAway = false;
  #announced = { tone: "none", atMs: -Infinity };

  constructor() {
    // A page that wakes shows its last frame first.
    document.addEventListener("visibilitychange", () => this.#takeDown(false));
    document.addEventListener("freeze", () => this.#takeDown(true));
    document.addEventListener("resume", () => this.#takeDown(false));
    addEventListener("pagehide", () => this.#takeDown(true));
    addEventListener("pageshow", () => this.#takeDown(false));
    this.#fold.addEventListener("toggle", () => this.#render());
  }

  /**
   * @param {View} view
   * @param {() => number} ageMs
   */
  show(view, ageMs) {
    this.#view = view;
    this.#ageMs = ageMs;
    this.#render();
  }

  /** @param {boolean} isAway */
  #takeDown(isAway) {
    this.#isAway = isAway;
    this.#ageMs = () => Infinity;
    this.#render();
  }

  #render() {
    const ageMs = this.#ageMs();
    const flight = this.#view?.flight;
    const holds = flight && ageMs + TICK_MS < flight.holdsMs && !document.hidden && !this.#isAway;
    clearTimeout(this.#timer);
    if (holds) {
      this.#timer = setTimeout(() => this.#render(), TICK_MS);
    }
    const verdict = holds ? overall(flight.checks, ageMs) : withoutProofs(this.#view);
    this.#panel.dataset.tone = verdict.tone;
    write("#headline", verdict.headline);
    write("#reason", verdict.reason);
    this.#announce(verdict);

    const checks = flight?.checks ?? [];
    write("#tally", holds && checks.length > 0 ? `${checks.filter(({ proof }) => proof).length} of ${checks.length} proved` : "");
    this.#listChecks(this.#fold.open ? checks : [], holds ? ageMs : undefined);
  }

  /**
   * @param {Check[]} checks
   * @param {number | undefined} ageMs None if they no longer hold.
   */
  #listChecks(checks, ageMs) {
    if (this.#list.children.length !== checks.length) {
      this.#list.replaceChildren(...checks.map(() => make("li", make("span"), make("span"), Object.assign(make("span"), { className: "note" }))));
    }
    for (const [index, { promise, proof, doubt }] of checks.entries()) {
      const row = this.#list.children[index];
      let shown = { tone: "plain", word: "no verdict", note: "" };
      if (ageMs !== undefined && proof) {
        shown = { tone: "safe", word: `safe for ${duration([proof], ageMs)}`, note: proof.ifHeld ? "if inputs are held" : "" };
      } else if (ageMs !== undefined) {
        shown = { tone: "uncertain", word: "uncertain", note: doubt ?? "" };
      }
      row.className = shown.tone;
      write(row.children[0], capitalised(promise));
      write(row.children[1], shown.word);
      write(row.children[2], shown.note);
    }
  }

  /**
   * Says a change of tone, but not too often. What is no longer true is wiped at once.
   * @param {Verdict} verdict
   */
  #announce({ tone, reason }) {
    if (tone === this.#announced.tone) {
      return;
    }
    const isDue = tone !== "none" && performance.now() >= this.#announced.atMs + QUIET_MS;
    this.#announced = isDue ? { tone, atMs: performance.now() } : { ...this.#announced, tone: "none" };
    const words = tone === "safe" ? `Safe for now. ${reason}` : `Uncertain. ${reason}`;
    write("#announcement", isDue ? words : "");
  }
}
