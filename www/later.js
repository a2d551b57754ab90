// Loads the part of the page's wasm that a visit starts without. `crates/dev/site/src/splitting.rs` splits it off.

const ADDRESS = new URL("../pkg/later_bg.wasm", import.meta.url);

/** @type {WebAssembly.ModuleImports | undefined} What the first part exports, until the second has it. */
let first;

/** @param {WebAssembly.Module} module */
async function link(module) {
  if (first) {
    await WebAssembly.instantiate(module, { first });
    first = undefined;
  }
}

/** Before version 115, Chrome compiles only a tiny module while the page waits. */
function canLoadAtOnce() {
  const padded = new Uint8Array(5011);
  // An empty module, with 5,000 bytes in a section that has no name.
  padded.set([0, 97, 115, 109, 1, 0, 0, 0, 0, 136, 39]);
  try {
    return Boolean(new WebAssembly.Module(padded));
  } catch {
    return false;
  }
}

/**
 * Fetches the second part, so that its first use seldom has to wait. If that fails, the first use tries again.
 * @returns {Promise<void>}
 */
export async function loadSoon() {
  if (first) {
    await fetch(ADDRESS).then((response) => response.arrayBuffer()).then(WebAssembly.compile).then(link).catch(() => {});
  }
}

/**
 * @param {object} exports Those of the first part. One that is built with `--dev` is whole.
 * @returns {Promise<void>} Resolves once the page may start.
 */
export async function prepare(exports) {
  if ("slots" in exports) {
    first = /** @type {WebAssembly.ModuleImports} */ (exports);
  }
  if (!canLoadAtOnce()) {
    await loadSoon();
  }
}

/** Called by the first part, in the middle of a call that needs the second. So it cannot wait for a promise. */
export function loadNow() {
  const request = new XMLHttpRequest();
  request.open("GET", ADDRESS, false);
  // Such a request gives only text, and this keeps a byte in the low end of each character.
  request.overrideMimeType("text/plain; charset=x-user-defined");
  request.send();
  const bytes = Uint8Array.from(request.responseText, (character) => character.charCodeAt(0));
  void new WebAssembly.Instance(new WebAssembly.Module(bytes), { first: first ?? {} });
  first = undefined;
}
