// Starts the page, and listens for what concerns all of it.

import {byId, element, inNotebook, page} from "./data.js";
import {showScreen, takeKey, turnTo} from "./screens.js";
import {stopExplaining} from "./sentences.js";
import {kept, restore} from "./store.js";

const DOUBLE_TAP_MS = 450, DOUBLE_TAP_PIXELS = 24;

// A tap may rearrange the page, and then the second tap of a double tap lands on something else.
// That one is ignored, and so is a second tap on a control that is marked `data-once`.
let lastTap = null;
document.addEventListener("click", event => {
  const control = event.target.closest("button, label, a, summary, svg");
  if (!event.detail || !control) return;
  const tap = {x: event.clientX, y: event.clientY, time: event.timeStamp, control};
  const double = lastTap && tap.time - lastTap.time < DOUBLE_TAP_MS && Math.hypot(tap.x - lastTap.x, tap.y - lastTap.y) < DOUBLE_TAP_PIXELS;
  const rebuilt = lastTap && !lastTap.control.isConnected && control.tagName === "LABEL";
  if (double && ((control !== lastTap.control && !rebuilt) || "once" in control.dataset)) {
    event.preventDefault();
    event.stopPropagation();
  } else {
    lastTap = tap;
  }
}, true);

document.onkeydown = event => {
  if (event.key === "Escape" && !byId("meaning").hidden) stopExplaining();
  else if (takeKey(event)) event.preventDefault();
};

byId("previous").onclick = () => turnTo(kept.place - 1);
byId("following").onclick = () => turnTo(kept.place + 1);
byId("download").onclick = () => {
  const href = URL.createObjectURL(new Blob([page.lesson.text], {type: "application/toml"}));
  element("a", {href, download: page.lesson.file}).click();
};

// The same homework may be open twice.
window.onstorage = event => {
  if (event.key !== page.key || page.lesson || page.screens[0].view.panes) return;
  restore();
  showScreen(0);
};

// A link may name a screen, as in lesson.html#3. It is then dropped, so a reload keeps the place.
function placeInLink() {
  const number = /^#\d+$/.test(location.hash) ? Number(location.hash.slice(1)) : null;
  if (number !== null) history.replaceState(history.state, "", location.href.split("#")[0]);
  return number === null ? kept.place : number - 1;
}

// In a notebook the frame fits the page. It only grows between steps, so the cells below stay put.
if (inNotebook) {
  let width = 0, height = 0;
  document.documentElement.classList.add("inline");
  new ResizeObserver(() => {
    height = Math.max(width === innerWidth ? height : 0, document.body.offsetHeight + 2);
    width = innerWidth;
    if (width) frameElement.style.height = `${height}px`;
  }).observe(document.body);
}

restore();
showScreen(placeInLink());
window.onhashchange = () => /^#\d+$/.test(location.hash) && turnTo(placeInLink());
