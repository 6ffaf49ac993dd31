// While anything is marked data-working, fetches the page again and brings each data-live region up to date.
// Only what differs is touched, so the focus, a selection and the scroll position stay.
(() => {
  const SHORTEST_PAUSE_MS = 1000;
  const LONGEST_PAUSE_MS = 15000;

  function isCounterpart(old, fresh) {
    return old.nodeName === fresh.nodeName && old.id === fresh.id;
  }

  function update(old, fresh) {
    if (old.isEqualNode(fresh)) return;
    if (old.nodeType !== Node.ELEMENT_NODE) {
      old.nodeValue = fresh.nodeValue;
      return;
    }
    updateAttributes(old, fresh);
    updateChildren(old, fresh);
  }

  function updateAttributes(old, fresh) {
    for (const name of old.getAttributeNames()) {
      // A fold that the reader has opened stays open.
      if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
    }
    for (const { name, value } of fresh.attributes) {
      if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    }
  }

  function updateChildren(old, fresh) {
    let next = old.firstChild;
    const dropUpTo = (end) => {
      while (next !== end) {
        const passed = next;
        next = next.nextSibling;
        passed.remove();
      }
    };
    for (const child of [...fresh.childNodes]) {
      // An element with an id is found wherever it stands; anything else is matched by its place.
      const match = child.id ? [...old.children].find((oldChild) => oldChild.id === child.id) : next;
      if (match && isCounterpart(match, child)) {
        dropUpTo(match);
        next = match.nextSibling;
        update(match, child);
      } else {
        old.insertBefore(child, next);
      }
    }
    dropUpTo(null);
  }

  async function refresh() {
    const response = await fetch(location.href, { headers: { "X-Live-Update": "1" } });
    // It was deleted, or the session has ended: the page itself says which.
    if (response.redirected || [401, 403, 404].includes(response.status)) return location.reload();
    if (!response.ok && response.status !== 422) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const region of document.querySelectorAll("[data-live]")) update(region, page.getElementById(region.id));
  }

  async function follow() {
    let spentMs = 0;
    while (document.querySelector("[data-working]")) {
      // A page that is slow to make is asked for less often.
      const pauseMs = Math.min(LONGEST_PAUSE_MS, Math.max(SHORTEST_PAUSE_MS, 5 * spentMs));
      await new Promise((resume) => setTimeout(resume, pauseMs));
      if (document.hidden) continue;
      const began = performance.now();
      const stalledNotice = document.getElementById("stalled");
      try {
        await refresh();
        stalledNotice.hidden = true;
      } catch {
        stalledNotice.hidden = false;
      }
      spentMs = performance.now() - began;
    }
  }

  follow();
})();
