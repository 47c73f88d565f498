// A student makes an algorithm's moves: the picture to pick in, the prompt, and the controls.

import {byId, element, enable, fill, setText, shape, shared, words} from "./data.js";
import {keyOf, neighbours, smallerComponent, without} from "./graph.js";
import {MARKERS} from "./marking.js";
import {Moves, blank} from "./moves.js";
import {Picture} from "./picture.js";
import {showLegend} from "./sentences.js";
import {sample} from "./shapes.js";

export class Exercise {
  // `changed` is called after each change of the `work`, to keep it.
  constructor(view, work, changed) {
    const exercise = shared[view.exercise], moves = new Moves(exercise, work);
    Object.assign(this, {exercise, work, changed, moves, prompts: exercise.prompts, reply: {}});
    this.marker = new MARKERS[exercise.kind](moves, change => this.act(change));
    this.picture = new Picture(shared[exercise.drawing], words.vertex_buttons, () => this.placeButtons());
    this.pictures = [this.picture];
    this.makeButtons();
    byId("panes").replaceChildren(element("figure", {}, this.picture.svg));
    byId("rules").replaceChildren(...exercise.rule.map(line => element("li", {}, line)));
    byId("confirm").onclick = () => moves.ready && this.act(() => this.marker.take(moves.drafted));
    byId("undo").onclick = () => this.act(() => moves.undo(), true);
    byId("redo").onclick = () => this.act(() => moves.redo(), true);
    byId("typed").placeholder = moves.names.slice(0, 2).join(" ");
    byId("typing").onsubmit = event => {
      event.preventDefault();
      this.act(() => moves.takeTyped(byId("typed").value.trim()));
      byId("typed").value = "";
    };
    byId("lengths").checked = view.lengths;
    byId("lengths").onchange = byId("precise").onchange = () => this.show();
    byId("lengths").parentElement.hidden = this.picture.drawing.graph.length > 0;
    byId("precise").parentElement.hidden = exercise.exact;
    byId("magnify").parentElement.hidden = true;
    setText("confirm", this.prompts.confirm_button);
    setText("noun", this.prompts.table);
  }

  start() {
    this.show();
  }

  close() {
    this.picture.close();
  }

  // The buttons outlive each drawing, so that the keyboard's focus stays where it is.
  makeButtons() {
    const {moves, picture} = this, pick = v => this.act(() => moves.takeVertex(v));
    this.buttons = moves.vertices.map(v => {
      const button = shape("circle", {r: 22, class: "vertex", role: "button", tabindex: 0, "data-vertex": v});
      button.onfocus = () => this.measureTo(v);
      button.onkeydown = event => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        pick(v);
      };
      return button;
    });
    picture.svg.setAttribute("role", "group");
    picture.svg.append(...this.buttons);
    picture.svg.onclick = event => {
      const unaimed = !event.detail && event.target.dataset.vertex;  // as from a screen reader
      const link = unaimed ? [Number(unaimed), Number(unaimed)] : picture.meant(event, this.targets());
      if (link) link[0] === link[1] ? pick(link[0]) : this.act(() => moves.takeEdge(link));
    };
    picture.svg.onpointermove = event => {
      const link = event.pointerType === "mouse" && picture.meant(event, this.targets());
      picture.svg.style.cursor = link ? "pointer" : "";
      this.measureTo(link && link[0] === link[1] ? link[0] : null);
    };
  }

  // What can be picked: the vertices, and the edges that are drawn unless one is half picked.
  targets() {
    const drawn = [...this.moves.treeAfter().edges, ...this.picture.drawing.graph, ...this.hints()];
    return [...this.moves.vertices.map(v => [v, v]), ...(this.work.draft.first === null ? drawn : [])];
  }

  // The new edges that are worth weighing, where the page has any.
  hints() {
    const {out, into} = this.work.draft;
    return (!into && !this.reply.layers && this.marker.answer?.hints?.[out ? keyOf(out) : ""]) || [];
  }

  measureTo(v) {
    const {first} = this.work.draft, cost = v === null || first === null || v === first ? null : this.moves.costOf([first, v]);
    this.picture.measure(cost === null ? null : [first, v], cost === null ? "" : this.moves.figure(cost));
  }

  // Change the work, keep it, and show it. `change` may return a message, or a marker's reply.
  act(change, keepsRedo = false) {
    const before = JSON.stringify([this.work.moves, this.work.draft]), said = change() ?? "";
    this.reply = typeof said === "string" ? {text: said} : said;
    if (!keepsRedo && before !== JSON.stringify([this.work.moves, this.work.draft])) this.work.undone = [];
    this.changed();
    this.show();
    if (this.reply.text) byId("message").scrollIntoView({block: "nearest"});
  }

  // Does the key do something here?
  takeKey(event) {
    const letter = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : "";
    if (event.key === "Escape") this.act(() => void (this.work.draft = blank()));
    else if (event.target.id === "typed" && event.target.value) return false;
    else if (letter === "y" || (letter === "z" && event.shiftKey)) byId("redo").click();
    else if (letter === "z") byId("undo").click();
    else return false;
    return true;
  }

  // Practice ends with its answers, which may stop short of a tree.
  get over() {
    return this.exercise.answers ? !this.marker.answer : this.moves.finished;
  }

  prompt() {
    const {moves, prompts} = this, {first, out, into} = this.work.draft;
    const forNew = prompt => (out ? moves.about(prompt, out) : prompt);
    if (first !== null) return fill(prompts.vertex_picked, {vertex: moves.names[first]});
    if (this.over) return this.marker.closing();
    if (into) return moves.ready ? prompts.confirm : prompts.set_states;
    if (moves.atDeadEnd) return prompts.dead_end;
    const asked = this.exercise.swaps && !out ? prompts.leaving : forNew(prompts.entering);
    const again = this.reply.layers && !this.reply.right, fresh = !out && !this.reply.text && !this.work.moves.length;
    return [again && prompts.try_again, asked, this.marker.answer?.remark, fresh && prompts.see_rule].filter(Boolean).join(" ");
  }

  show() {
    const {moves, work, prompts} = this, {out, into} = work.draft, {text = "", right} = this.reply;
    moves.precise = byId("precise").checked;
    this.drawPicture();
    setText("number", this.over ? prompts.done : fill(prompts.heading, {number: work.moves.length + 1}));
    setText("prompt", this.prompt());
    setText("draft", into ? moves.worked({remove: out ? [out] : [], add: [into]}) : "");
    setText("message", text);
    byId("message").className = !text ? "" : right ? "right" : "wrong";
    this.showStates();
    this.showTable();
    byId("moves").replaceChildren(...work.moves.map(move => element("li", {}, moves.inWords(move))));
    enable("confirm", moves.ready);
    enable("undo", moves.begun || work.moves.length > 0);
    enable("redo", work.undone.length > 0);
    this.marker.show();
  }

  // The tree as the draft would leave it. Until the new edge is chosen, the leaving one still counts.
  drawPicture() {
    const {moves, exercise} = this, {first, out, into} = this.work.draft;
    this.tree = moves.treeAfter(into ? [...this.work.moves, moves.drafted] : this.work.moves);
    const rest = without(without(this.tree.edges, into), out), hints = this.hints();
    const layers = this.reply.layers ?? [
      ...(out ? [smallerComponent(rest, out), {style: "leaving", edges: [out], over: true}] : []),
      ...(hints.length ? [{style: "candidate", edges: hints, over: true}] : []),
      ...(into ? [{style: "entering", edges: [into], over: true}] : []),
      ...(first === null ? [] : [{style: "picked", vertices: [first], over: true}]),
    ];
    const moved = new Set(layers.filter(({style}) => style !== "component" && style !== "candidate").flatMap(({edges = []}) => edges.map(keyOf)));
    const all = byId("lengths").checked || this.picture.drawing.graph.length > 0;
    this.picture.show({
      edges: this.tree.edges, marks: this.tree.marks, bounds: exercise.bounds ?? Infinity, layers, focus: [], whole: true,
      costOf: link => (all || moved.has(keyOf(link))) && moves.figure(moves.costOf(link)),
    });
    const styles = new Set(layers.filter(({edges, vertices}) => (edges ?? vertices).length).map(({style}) => style));
    showLegend(exercise.legend.filter(entry => !entry.passing || styles.has(entry.look)));
  }

  placeButtons() {
    const {moves, prompts, tree, exercise} = this;
    this.buttons.forEach((button, v) => {
      const joined = neighbours(tree.edges, v).map(u => moves.names[u]);
      const facts = [
        fill(prompts.vertex, {vertex: moves.names[v], degree: joined.length}),
        exercise.bounds && fill(prompts.bound, {bound: exercise.bounds[v]}),
        tree.marks[v], joined.length && fill(prompts.joined_to, {names: joined.join(", ")}),
      ];
      button.setAttribute("aria-label", facts.filter(Boolean).join(", "));
      button.setAttribute("aria-pressed", v === this.work.draft.first);
      ["cx", "cy"].forEach((name, axis) => button.setAttribute(name, this.picture.at[v][axis]));
    });
  }

  // A row of choices for each end of the two edges. None is chosen for the student.
  showStates() {
    const {moves, exercise} = this, focused = byId("states").contains(document.activeElement) && document.activeElement.id;
    const choice = (v, state, rank) => {
      const input = element("input", {type: "radio", name: `state-${v}`, id: `${state}-${v}`});
      input.checked = this.work.draft.marks[v] === state;
      input.onchange = () => this.act(() => void (this.work.draft.marks[v] = state));
      return element("label", {}, input, rank ? sample({look: state}) : "", state);
    };
    byId("states").replaceChildren(...moves.ends.map(v => element(
      "div", {role: "radiogroup", "aria-label": fill(this.prompts.state_of, {vertex: moves.names[v]})},
      element("b", {}, moves.names[v]), ...exercise.locks.map((state, rank) => choice(v, state, rank)))));
    if (focused) byId(focused)?.focus();
  }

  showTable() {
    const {moves} = this, {vertices, names} = moves, inTree = new Set(moves.treeAfter().edges.map(keyOf));
    const cost = link => (moves.costOf(link) === null ? "·" : moves.figure(moves.costOf(link)));
    const cell = (u, v) => element("td", inTree.has(keyOf([u, v])) ? {class: "tree"} : {}, u === v ? "" : cost([u, v]));
    const row = u => element(
      "tr", u === this.work.draft.first ? {class: "picked"} : {}, element("th", {scope: "row"}, names[u]), ...vertices.map(v => cell(u, v)));
    const head = element("tr", {}, element("td"), ...names.map(name => element("th", {scope: "col"}, name)));
    byId("table").replaceChildren(element(
      "table", {}, element("caption", {}, this.prompts.table_key), element("thead", {}, head), element("tbody", {}, ...vertices.map(row))));
  }
}
