// What outlasts a reload. Where storage is blocked, a reload is a new guest with no name.

const NAME = "reachbox-guest-name";
const SEED_BYTES = 32;

/**
 * @template T
 * @param {() => T} use
 */
function unlessBlocked(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function savedName() {
  return unlessBlocked(() => localStorage.getItem(NAME)) ?? "";
}

/** @param {string} name */
export function saveName(name) {
  unlessBlocked(() => localStorage.setItem(NAME, name));
}

/**
 * The secret by which a room knows this tab. Each tab has its own, and so is a guest of its own.
 * @param {string} room
 */
export function seedFor(room) {
  const key = `reachbox-seed-${room}`;
  const saved = unlessBlocked(() => sessionStorage.getItem(key))?.split(",");
  if (saved?.length === SEED_BYTES) {
    return Uint8Array.from(saved, Number);
  }
  const seed = crypto.getRandomValues(new Uint8Array(SEED_BYTES));
  unlessBlocked(() => sessionStorage.setItem(key, seed.join(",")));
  return seed;
}
