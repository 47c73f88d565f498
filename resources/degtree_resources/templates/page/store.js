// The student's place and work, kept over a reload: in the browser's storage, or else in its history.

import {byId, inNotebook, page, words} from "./data.js";

// `screens` holds, for each screen that was visited, its `step`, the `chosen` answer and the `work`.
export const kept = {place: 0, screens: {}};

export function keep() {
  if (inNotebook) return;
  const text = JSON.stringify(kept);
  try {
    localStorage.setItem(page.key, text);
  } catch {
    try {
      history.replaceState({[page.key]: text}, "");
    } catch {
      byId("storage").textContent = words.nothing_kept;
    }
  }
}

export function restore() {
  if (inNotebook) return;
  for (const read of [() => history.state[page.key], () => localStorage.getItem(page.key)]) {
    try {
      const found = JSON.parse(read());
      // An earlier homework page kept just its work, under the same key.
      const {place, screens} = found.moves ? {place: 0, screens: {0: {work: found}}} : found;
      if (Number.isInteger(place) && typeof screens === "object") return void Object.assign(kept, {place, screens: {...screens}});
    } catch {
      // Nothing whole is kept there.
    }
  }
}
