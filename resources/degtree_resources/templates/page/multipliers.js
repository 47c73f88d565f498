// The exercise in which a student gives a multiplier for each vertex. It is marked later.

import {byId, element, fill, setText, shared, words} from "./data.js";
import {HandIn} from "./handin.js";
import {Picture} from "./picture.js";
import {showLegend} from "./sentences.js";

const NUMBER = /^(\d{1,9}([.,]\d{0,6})?|[.,]\d{1,6})?$/;
const valueOf = text => Number(text.replace(",", "."));

export class Multipliers {
  // `work.typed` holds what the student has typed for each vertex.
  constructor(view, work, changed) {
    const exercise = shared[view.exercise];
    work.typed ??= {};
    Object.assign(this, {exercise, work, changed, prompts: exercise.prompts, handIn: new HandIn(exercise, work)});
    this.picture = new Picture(shared[exercise.drawing], words.picture);
    this.pictures = [this.picture];
    this.vertices = [...exercise.costs.keys()];
    byId("panes").replaceChildren(element("figure", {}, this.picture.svg));
    byId("rules").replaceChildren(...exercise.rule.map(line => element("li", {}, line)));
    byId("multipliers").replaceChildren(...this.vertices.map(v => this.field(v)));
    byId("save").onclick = () => this.act(() => this.unreadable.length || this.handIn.save(this.answer));
    byId("penalised").onchange = () => this.show();
    byId("lengths").parentElement.hidden = byId("magnify").parentElement.hidden = true;
    setText("prompt", this.prompts.task);
  }

  field(v) {
    const input = element("input", {inputmode: "decimal", placeholder: "0", autocomplete: "off", id: `multiplier-${v}`});
    input.value = this.work.typed[v] ?? "";
    input.oninput = () => this.act(() => (this.work.typed[v] = input.value.trim()));
    return element("label", {}, element("span", {}, fill(this.prompts.multiplier, {vertex: this.picture.nameOf(v)})), input);
  }

  get unreadable() {
    return this.vertices.filter(v => !NUMBER.test(this.work.typed[v] ?? ""));
  }

  get answer() {
    const given = Object.entries(this.work.typed).filter(([, text]) => NUMBER.test(text) && valueOf(text));
    return {moves: [], multipliers: Object.fromEntries(given.map(([v, text]) => [v, valueOf(text)]))};
  }

  act(change) {
    change();
    this.changed();
    this.show();
  }

  start() {
    this.show();
  }

  close() {
    this.picture.close();
  }

  takeKey() {
    return false;
  }

  show() {
    const {exercise, prompts, unreadable, answer} = this, {multipliers} = answer, charged = Object.keys(multipliers).map(Number);
    const written = value => String(Number(value.toFixed(6))).replace("-", "−"), penalty = v => multipliers[v] ?? 0;
    const changed = byId("penalised").checked ? this.picture.drawing.graph.filter(link => link.some(penalty)) : [];
    const cost = ([u, v]) => exercise.costs[u][v];
    this.picture.show({
      edges: exercise.edges, marks: {}, bounds: exercise.bounds, focus: [], whole: true, costOf: link => written(cost(link)),
      layers: [
        {style: "penalised", edges: changed, texts: changed.map(link => written(cost(link) + penalty(link[0]) + penalty(link[1])))},
        {style: "focus", vertices: charged, notes: charged.map(v => `λ = ${written(penalty(v))}`), over: true},
      ],
    });
    showLegend(exercise.legend.filter(entry => entry.look !== "penalised" || changed.length));
    this.vertices.forEach(v => byId(`multiplier-${v}`).setAttribute("aria-invalid", unreadable.includes(v)));
    setText("message", unreadable.length ? fill(prompts.not_a_number, {vertex: this.picture.nameOf(unreadable[0])}) : "");
    byId("message").className = unreadable.length ? "wrong" : "";
    this.handIn.show(answer, charged.length > 0, "");
  }
}
