// A browser has room for only so many wasm instances, and frees that of an ended worker late.

const TRIES = 40;
const PAUSE_MS = 250;
const NO_ROOM =
  "the browser has no room for it. Try fewer drones or fewer tabs; for more than 120 drones, Chrome must be 137 or later, on HTTPS or localhost";

/**
 * @template T
 * @param {() => T | Promise<T>} instantiate
 * @returns {Promise<T>}
 */
export async function onceThereIsRoom(instantiate, tries = TRIES) {
  try {
    return await instantiate();
  } catch (error) {
    if (!(error instanceof RangeError)) {
      throw error;
    } else if (tries === 1) {
      throw new Error(NO_ROOM, { cause: error });
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    return onceThereIsRoom(instantiate, tries - 1);
  }
}
