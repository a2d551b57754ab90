// The answer in words: the verdict, its warnings, the witness and the bounds.

import { find, make, setText, withCode } from "./dom.js";

/** @typedef {import("../../pkg/workspace.js").Summary} Summary */

const MEANINGS = {
  safe: "This is proved. The tube holds every trajectory, from every start and under every input.",
  unsafe: "The thick line is that trajectory, the witness.",
  uncertain: "As far as it goes, the tube holds every trajectory. That does not settle the question.",
};

/**
 * @param {"plain" | "safe" | "uncertain" | "violated"} tone
 * @param {string} verdict
 * @param {string} meaning
 */
export function say(tone, verdict, meaning) {
  const headline = find("#verdict", HTMLElement);
  headline.className = tone;
  setText(headline, verdict);
  setText(find("#meaning", HTMLElement), meaning);
}

/**
 * @param {Summary} summary
 * @param {boolean} isWorking Then a doubt may yet be cleared, and is no verdict.
 */
export function sayVerdict({ kind, verdict, warnings }, isWorking) {
  if (kind === "uncertain" && isWorking) {
    say("plain", "Working…", "The tube is being tightened.");
  } else if (kind === "safe" && warnings.length > 0) {
    say("uncertain", verdict, "But read the warning below.");
  } else {
    say(kind === "unsafe" ? "violated" : kind, verdict, MEANINGS[kind]);
  }
}

/** @param {Summary} summary */
export function showFindings({ warnings, witness, states, bounds, reached }) {
  find("#warnings", HTMLElement).replaceChildren(...warnings.map((warning) => make("li", ...withCode(warning))));
  const story = find("#witness", HTMLElement);
  story.hidden = witness.length === 0;
  setText(story, `The witness ${witness.join("; ")}.`);
  setText(find("#at-end", HTMLElement), `At ${reached} s`);
  setText(find("#overall", HTMLElement), `From 0 to ${reached} s`);
  const rows = states.map((name, index) => make("tr", ...[name, ...bounds[index]].map((text) => make("td", text))));
  find("#bounds tbody", HTMLElement).replaceChildren(...rows);
}
