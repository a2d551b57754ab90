// Solves one problem at a time, and says what it knows as it goes.

import init, { solve } from "../../pkg/workspace.js";
import { onceThereIsRoom } from "../instances.js";

/** @type {Promise<unknown> | undefined} */
let loaded;

/** @param {{module: WebAssembly.Module, text: string, budgetMs: number, quietMs: number}} job */
async function work({ module, text, budgetMs, quietMs }) {
  loaded ??= onceThereIsRoom(() => init({ module_or_path: module }));
  await loaded;
  const hasRunOut = solve(text, budgetMs, quietMs, (/** @type {Uint8Array} */ bytes) => postMessage({ bytes }));
  postMessage({ hasRunOut });
}

addEventListener("message", ({ data }) => {
  work(data).catch((error) => postMessage({ failure: String(error?.message ?? error) }));
});
