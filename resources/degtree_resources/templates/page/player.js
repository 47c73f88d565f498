// Plays one run, or several side by side: the picture, the sentence, the pseudocode and the candidates.

import {byId, element, enable, setText, shared, words} from "./data.js";
import {keyOf, smallerComponent, without} from "./graph.js";
import {Picture} from "./picture.js";
import {showSearch} from "./search.js";
import {Links, showLegend, stopExplaining} from "./sentences.js";

// One run and its picture. A frame holds only what changed since the frame before it.
class Pane {
  constructor({run, title, frames}, compared, redrawn) {
    this.run = shared[run];
    this.paced = frames ?? [...this.run.frames.keys()];  // its frame at each position of the controls
    this.picture = new Picture(shared[this.run.drawing], title || words.picture, redrawn);
    this.links = new Links(this.picture);
    this.title = compared ? title : "";
    this.element = element("figure", {}, ...(title ? [element("figcaption", {}, title)] : []), this.picture.svg);
    this.rewind();
  }

  rewind() {
    Object.assign(this, {place: -1, edges: new Map(), marks: {}});
  }

  get frame() {
    return this.run.frames[this.place];
  }

  show(place, lengths) {
    if (place < this.place) this.rewind();
    while (this.place < place) {
      const {add = [], remove = [], marks} = this.run.frames[++this.place];
      remove.forEach(link => this.edges.delete(keyOf(link)));
      add.forEach(link => this.edges.set(keyOf(link), link));
      Object.assign(this.marks, marks);
    }
    const {layers = [], focus = [], parted} = this.frame, edges = [...this.edges.values()];
    const shading = parted ? [smallerComponent(without(edges, parted), parted)] : [];
    const written = lengths || this.picture.drawing.is_graph;
    this.links.named = [];
    this.picture.show({
      edges, focus, marks: this.marks, bounds: this.run.bounds, layers: [...shading, ...layers.map(index => shared[index])],
      costOf: link => written && this.run.costs[keyOf(link)],
    });
  }
}

export class Player {
  // `moved` is called with the new position, to keep it.
  constructor(view, position, moved) {
    Object.assign(this, {moved, timer: null});
    this.panes = view.panes.map(pane => new Pane(pane, view.panes.length > 1, () => this.offerSwitches()));
    this.last = this.panes[0].paced.length - 1;
    [this.single] = this.panes.length === 1 ? this.panes : [];
    this.pictures = this.panes.map(pane => pane.picture);
    byId("panes").replaceChildren(...this.panes.map(pane => pane.element));
    byId("pseudocode").replaceChildren(...(this.single?.run.pseudocode ?? []).map(({indent, says}) => {
      const line = this.single.links.spell("li", says);
      line.style.paddingLeft = `${0.4 + indent / 5}em`;
      return line;
    }));
    byId("scrub").max = this.last;
    byId("scrub").oninput = event => this.go(Number(event.target.value));
    byId("back").onclick = () => this.go(this.position - 1);
    byId("next").onclick = () => this.go(this.position + 1);
    byId("play").onclick = () => this.toggle();
    byId("difference").hidden = !view.difference;
    byId("difference").onclick = () => this.go(view.difference);
    byId("lengths").checked = view.lengths;
    byId("lengths").onchange = byId("magnify").onchange = () => this.show(this.position);
    this.position = Math.max(0, Math.min(this.last, position));
  }

  start() {
    this.go(this.position);
  }

  close() {
    this.play(false);
    this.pictures.forEach(picture => picture.close());
  }

  // Does the key do something here?
  takeKey(event) {
    const at = this.position;
    const to = {ArrowLeft: at - 1, PageUp: at - 1, ArrowRight: at + 1, PageDown: at + 1, Home: 0, End: this.last}[event.key];
    if (event.target.id === "speed" || event.ctrlKey || event.metaKey || event.altKey) return false;
    if (to !== undefined) this.go(to);
    else if (event.key === " " && !event.target.closest("button, summary, input[type=checkbox], [role=button]")) this.toggle();
    else return false;
    return true;
  }

  go(position) {
    this.play(false);
    this.show(position);
  }

  toggle() {
    if (!this.timer && this.position === this.last) this.show(Math.min(1, this.last));
    this.play(!this.timer);
  }

  play(on) {
    clearTimeout(this.timer);
    const advance = () => {
      this.show(this.position + 1);
      this.play(true);
    };
    this.timer = on && this.position < this.last ? setTimeout(advance, Number(byId("speed").value)) : null;
    setText("play", this.timer ? words.pause : words.play);
    byId("narration").setAttribute("aria-live", this.timer && byId("speed").value < 1000 ? "off" : "polite");
  }

  show(position) {
    const before = this.position;
    this.position = Math.max(0, Math.min(this.last, position));
    byId("panes").classList.toggle("stepped", this.position === before + 1);
    stopExplaining();
    for (const pane of this.panes) {
      pane.picture.magnified = byId("magnify").checked;
      pane.show(pane.paced[this.position], byId("lengths").checked);
    }
    byId("narration").replaceChildren(...this.panes.map(pane => {
      const sentence = pane.links.spell("p", pane.frame.says);
      if (pane.title) sentence.prepend(element("b", {}, pane.title), element("span", {class: "small figures"}, pane.frame.status));
      return sentence;
    }));
    setText("status", this.single?.frame.status ?? "");
    showLegend(this.panes.flatMap(pane => shared[pane.frame.legend]).filter(entry => !["ports", "plus"].includes(entry.look) || this.pictures[0].detail.cell));
    this.showDetails();
    byId("scrub").value = this.position;
    enable("back", this.position > 0);
    enable("next", this.position < this.last);
    this.moved(this.position);
  }

  showDetails() {
    const {line, listing} = this.single?.frame ?? {};
    [...byId("pseudocode").children].forEach((item, row) => {
      if (row + 1 === line) item.setAttribute("aria-current", "step");
      else item.removeAttribute("aria-current");
    });
    byId("listing").hidden = listing === undefined;
    if (listing !== undefined) {
      const {heading, rows} = shared[listing], {links} = this.single;
      byId("candidates").replaceChildren(links.spell("caption", heading), element("tbody", {}, ...rows.map(index => {
        const {text, value, lights, status, struck} = shared[index];
        const row = element("tr", {}, element("td", {}, element(struck ? "s" : "span", {}, text)),
          element("td", {}, ...(status ? [element("i", {}, status), " "] : []), value));
        return lights ? links.tie(row, lights) : row;
      })));
    }
    showSearch(this.single?.run.search, this.single?.frame.best, this.position, position => this.go(position));
  }

  offerSwitches() {
    const {costs, drawing} = this.panes[0].run;
    byId("magnify").parentElement.hidden = !this.single?.picture.crowded;
    byId("lengths").parentElement.hidden = shared[drawing].is_graph || !Object.keys(costs).length;
  }
}
