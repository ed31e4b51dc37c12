/** Notices that the kernel or the server has gone, and finds out which. */
import { say } from "./banner.js";

const RETRY_MS = 2000;
const ANSWER_MS = 5000;
const ENDED = "The Python session behind this page has ended, so its controls no longer answer.";
const UNREACHABLE = "The server cannot be reached: it was stopped, or the network is down. Trying again…";
const REFUSED = "The server was restarted. Reload, and have the new join link at hand.";

/**
 * @param {any} kernel the page's connection to its kernel, if it got one
 * @param {string} address where the server describes that kernel
 * @returns {{lost: boolean}}
 */
export function watchKernel(kernel, address) {
  const watch = { lost: false };
  let leaving = false;
  let asking = false;

  /** @param {string} sentence */
  function lose(sentence) {
    if (watch.lost || leaving) return;
    watch.lost = true;
    say(sentence, { final: true });
    kernel?.dispose();
  }

  async function askServer() {
    const reply = await fetch(address, { cache: "no-store", signal: AbortSignal.timeout(ANSWER_MS) });
    if (reply.status === 403) return lose(REFUSED);
    if (reply.status === 404) return lose((await reply.json().catch(() => ({}))).ended ?? ENDED);
    if (!reply.ok) return say(UNREACHABLE);
    if (!kernel || kernel.isDisposed) return lose(ENDED);
    // The connection retries by itself for a while, and then gives up.
    if (kernel.connectionStatus === "disconnected") kernel.reconnect().catch(() => {});
  }

  async function investigate() {
    if (asking) return;
    asking = true;
    while (!watch.lost && !leaving && kernel?.connectionStatus !== "connected") {
      await askServer().catch(() => leaving || say(UNREACHABLE));
      await new Promise((resume) => setTimeout(resume, RETRY_MS));
    }
    asking = false;
  }

  // Voilà ends the kernel as the page is left, so a page brought back from the browser's cache is dead.
  addEventListener("beforeunload", () => {
    leaving = true;
    // If the page is still here by then, it was not left after all (a download does that).
    setTimeout(() => {
      leaving = false;
      investigate();
    }, ANSWER_MS);
  }, { capture: true });
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  kernel?.connectionStatusChanged.connect((_, status) => {
    if (status !== "connected") investigate();
    else if (!watch.lost) say("");
  });
  kernel?.statusChanged.connect((_, status) => {
    if (status === "restarting" || status === "autorestarting") lose(ENDED);
  });
  kernel?.disposed.connect(() => investigate());
  if (kernel?.connectionStatus !== "connected") setTimeout(investigate, kernel ? RETRY_MS : 0);
  return watch;
}
