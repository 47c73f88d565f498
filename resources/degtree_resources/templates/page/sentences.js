// Words that are tied to the picture and to the glossary: pointing at one lights or explains it.

import {byId, element, shared} from "./data.js";
import {same} from "./graph.js";
import {sample} from "./shapes.js";

function whilePointedAt(target, start, stop) {
  target.tabIndex = 0;
  target.onmouseenter = target.onfocus = target.onclick = start;
  target.onmouseleave = target.onblur = stop;
}

export function stopExplaining() {
  byId("meaning").hidden = true;
}

function explain(term) {
  const tip = byId("meaning"), word = term.getBoundingClientRect();
  tip.textContent = shared[term.dataset.meaning];
  tip.hidden = false;
  tip.style.left = `${Math.max(8, Math.min(word.left, document.documentElement.clientWidth - tip.offsetWidth - 8))}px`;
  const fits = word.bottom + tip.offsetHeight + 8 < innerHeight || word.top < tip.offsetHeight;
  tip.style.top = `${scrollY + (fits ? word.bottom + 4 : word.top - tip.offsetHeight - 4)}px`;
}

// Make the terms inside an element explain themselves.
export function explainTerms(parent) {
  for (const term of parent.querySelectorAll("[data-meaning]")) {
    term.className = "term";
    term.setAttribute("aria-describedby", "meaning");
    whilePointedAt(term, () => explain(term), stopExplaining);
  }
  return parent;
}

// The words and rows on show that name vertices or edges of one picture.
export class Links {
  constructor(picture) {
    Object.assign(this, {picture, named: []});
    picture.svg.onpointermove = picture.svg.onpointerdown = event => {
      const meant = picture.meant(event, this.named.flatMap(({lights}) => lights));
      this.light(meant ? [meant] : []);
    };
    picture.svg.onmouseleave = () => this.light([]);
  }

  tie(target, lights) {
    this.named.push({target, lights});
    whilePointedAt(target, () => this.light(lights), () => this.light([]));
    return target;
  }

  light(links) {
    const among = (some, all) => some.length > 0 && some.every(one => all.some(other => same(one, other)));
    this.picture.light(links);
    for (const {target, lights} of this.named) target.classList.toggle("lit", among(links, lights) || among(lights, links));
  }

  // An element with a sentence in it. Each piece is plain text, a name or a term.
  spell(tag, pieces) {
    return explainTerms(element(tag, {}, ...pieces.map(index => shared[index]).map(piece => {
      if (typeof piece === "string") return piece;
      if (piece.lights) return this.tie(element("span", {class: "named"}, piece.text), piece.lights);
      return element("span", {"data-meaning": piece.meaning}, piece.text);
    })));
  }
}

export function showLegend(entries) {
  const distinct = new Map(entries.map(entry => [entry.label, entry]));
  byId("legend").replaceChildren(...[...distinct.values()].map(entry => element("li", {class: entry.look}, sample(entry), entry.label)));
}
