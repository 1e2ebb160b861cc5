// The JSON API, with the person's session.
import { clearNotice, notice } from "./notices.js";
import { make } from "./dom.js";
import { setup } from "./sheet.js";

/** The answer, or null after telling the person why there is none. */
async function request(url, options = {}) {
  let response;
  try {
    response = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(30_000), ...options });
  } catch {
    notice("link", "bad", "The platform does not answer. Your edits are kept here.");
    return null;
  }
  if (response.type === "opaqueredirect" || [401, 403, 404].includes(response.status)) {
    const again = make("a", { href: location.href }, "Sign in again");
    notice("link", "bad", "Your login has ended. Your unsent edits are kept. ", again);
  } else if (response.status === 429 || response.status >= 500) {
    notice("link", "bad", "The platform is busy. Your edits are kept; try again in a moment.");
  } else {
    clearNotice("link");
    return response;
  }
  return null;
}

// Naming the BSP keeps another's data out, should someone else sign in from this browser.
const address = (path, query) => `${path}?${new URLSearchParams({ bsp: setup.bsp, ...query })}`;

export async function list(path, query = {}) {
  const found = [];
  for (let url = address(setup.api + path, { ...query, limit: 10_000 }); url; ) {
    const response = await request(url);
    if (!response?.ok) return null;
    const { results, next } = await response.json();
    found.push(...results);
    url = next && setup.api + path + new URL(next).search;
  }
  return found;
}

export async function fragment(path) {
  const response = await request(address(path, { day: setup.day }));
  return response?.ok ? response.text() : null;
}

export async function postBids(bids, query = {}, headers = {}) {
  const response = await request(address(`${setup.api}/bids`, query), {
    method: "POST",
    headers: { "Content-Type": "application/json", "X-CSRFToken": setup.csrf, ...headers },
    body: JSON.stringify({ bids }),
  });
  return response && { ok: response.ok, errors: [], warnings: [], ...(await response.json()) };
}
