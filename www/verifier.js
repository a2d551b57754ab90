// Compiles the verifier once, and starts agents' workers with it.

/** @returns {Promise<WebAssembly.Module>} */
export async function compileVerifier() {
  const response = await fetch(new URL("../pkg/worker_bg.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`the verifier did not load (HTTP ${response.status})`);
  }
  // Streaming needs the right MIME type, which not every static host sends.
  return WebAssembly.compile(await response.arrayBuffer());
}

/**
 * @param {WebAssembly.Module} verifier
 * @param {readonly MessagePort[]} ports The one that leads to the page, if this is not the page.
 * @returns {Worker}
 */
export function startAgent(verifier, ports = []) {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  worker.addEventListener("message", () => worker.postMessage(verifier, [...ports]), { once: true });
  return worker;
}
