// Asks once a second for the part of the page that changes, and replaces only what differs.
"use strict";

const roots = document.getElementById("roots");
const spoken = document.getElementById("spoken");
const lost = document.getElementById("lost");
let tag = "";

function show(html) {
  const fresh = document.createElement("template");
  fresh.innerHTML = html;
  const before = roots.querySelectorAll("[data-part]");
  const after = fresh.content.querySelectorAll("[data-part]");
  const focused = roots.contains(document.activeElement) && document.activeElement.getAttribute("href");
  const holder = document.activeElement.closest("[data-part]");
  const place = [...before].indexOf(holder);
  if (before.length !== after.length) {
    roots.replaceChildren(fresh.content); // the daemon has restarted with other folders
  } else {
    before.forEach((part, i) => part.isEqualNode(after[i]) || part.replaceWith(after[i]));
  }
  if (focused && !roots.contains(document.activeElement)) {
    const links = [...(after[place]?.querySelectorAll("a") ?? []), ...roots.querySelectorAll("a")];
    links.find((a) => a.getAttribute("href") === focused)?.focus({ preventScroll: true });
  }
  const news = [...roots.querySelectorAll("[data-spoken]")].map((e) => e.dataset.spoken).join(". ");
  if (spoken.textContent !== news) spoken.textContent = news;
}

async function poll() {
  let answered = false;
  try {
    // fetch refuses an address that holds the password which opened the page.
    const address = new URL("roots?lang=" + document.documentElement.lang, location.origin + location.pathname);
    const response = await fetch(address, { cache: "no-store", headers: { "If-None-Match": tag }, signal: AbortSignal.timeout(5000) });
    if (response.status === 200) {
      show(await response.text());
      tag = response.headers.get("ETag") ?? "";
    }
    answered = response.status === 200 || response.status === 304;
  } catch {
    // Shown below: a stale pass must not look like a fresh one.
  }
  lost.hidden = answered;
  roots.classList.toggle("stale", !answered);
  setTimeout(poll, 1000);
}

poll();
