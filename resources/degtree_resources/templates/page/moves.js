// Putting a move together, and keeping the moves made. It sees to it that the tree stays a tree.
// Whether a move is right is for the referee, which is not in this page.

import {fill, shared} from "./data.js";
import {componentOf, degrees, edge, same, without} from "./graph.js";

// `first` is the first end of an edge being picked. `marks` holds the states chosen so far.
export const blank = () => ({first: null, out: null, into: null, marks: {}});

export class Moves {
  // `work` is kept over a reload. Its `moves` are as in a hand-in, and `draft` is the next one.
  constructor(exercise, work) {
    const {places, names} = shared[exercise.drawing];
    Object.assign(this, {exercise, work, prompts: exercise.prompts, precise: false});
    this.vertices = [...places.keys()];
    this.names = names ?? this.vertices.map(String);
    try {
      work.moves.forEach(move => this.inWords(move));
      Object.assign(work, {undone: [], notes: [], ...work, draft: {...blank(), ...work.draft}});
    } catch {
      this.startAgain();
    }
  }

  startAgain() {
    Object.assign(this.work, {moves: [], draft: blank(), undone: [], notes: [], saved: ""});
  }

  // Costs and their arithmetic

  // The cost of an edge, or null if there is no such edge.
  costOf([u, v]) {
    return this.exercise.costs[u][v];
  }

  digits(value) {
    const more = this.precise ? 3 : 0, {decimals} = this.exercise;
    return decimals === null ? value.toExponential(3 + more) : value.toFixed(decimals + more);
  }

  figure(value) {
    return this.digits(value).replace(/^-/, "−");
  }

  // The change in weight, from the costs as they are written, so that the arithmetic adds up.
  changeBy(into, out) {
    const written = link => (link ? Number(this.digits(this.costOf(link))) : 0);
    return this.figure(written(into) - written(out)).replace(/^\d/, "+$&");
  }

  // A prompt with an edge's name and cost filled in.
  about(prompt, link) {
    const cost = this.costOf(link);
    return fill(prompt, {edge: link.map(v => this.names[v]).join("–"), cost: cost === null ? "" : this.figure(cost)});
  }

  inWords({remove, add, marks = {}}) {
    const edges = [...remove.map(link => this.about(this.prompts.goes_out, link)), this.about(this.prompts.comes_in, add[0])];
    const states = Object.entries(marks).map(([v, state]) => `${this.names[v]} ${state}`);
    return [edges.join(", "), states.join(", ")].filter(Boolean).join("; ");
  }

  // Such as "3–7 out, 4–7 in, weight 14.56 − 14.42 = +0.14".
  worked({remove, add}) {
    const [[into], [out]] = [add, remove], written = link => this.figure(this.costOf(link));
    const sum = out ? `${written(into)} − ${written(out).replace(/^−.*/, "($&)")} = ` : "";
    return fill(this.prompts.worked, {move: this.inWords({remove, add}), change: sum + this.changeBy(into, out)});
  }

  // The tree

  treeAfter(moves = this.work.moves) {
    const {locks, root, bounds} = this.exercise;
    let {edges} = this.exercise, marks = this.vertices.map(v => this.exercise.marks[v] ?? locks?.[0]);
    for (const move of moves) {
      edges = [...without(edges, move.remove[0]), ...move.add];
      Object.assign(marks, move.marks);
    }
    const degree = degrees(edges, this.vertices.length);
    if (root !== null) marks = this.vertices.map(v => (!degree[v] && v !== root ? "outside" : degree[v] < bounds[v] ? "open" : "full"));
    return {edges, marks, degree};
  }

  get finished() {
    const {edges, degree} = this.treeAfter(), {swaps, bounds} = this.exercise;
    return swaps ? degree.every((count, v) => count <= bounds[v]) : edges.length === this.vertices.length - 1;
  }

  // Has a growing tree no edge left from an open vertex to one outside?
  get atDeadEnd() {
    const {marks} = this.treeAfter(), those = mark => this.vertices.filter(v => marks[v] === mark);
    return those("outside").length > 0 && !those("open").some(u => those("outside").some(v => this.costOf([u, v]) !== null));
  }

  // The draft

  // The vertices whose state must be given: every end of the two edges, so as not to tell whose degree fell.
  get ends() {
    const {out, into} = this.work.draft;
    return this.exercise.asks_states && into ? this.vertices.filter(v => out.includes(v) || into.includes(v)) : [];
  }

  get begun() {
    const {first, out, into} = this.work.draft;
    return first !== null || Boolean(out || into);
  }

  get ready() {
    return Boolean(this.work.draft.into) && this.ends.every(v => v in this.work.draft.marks);
  }

  // The draft as a move, whose marks are only the states that it changes.
  get drafted() {
    const {out, into, marks} = this.work.draft, before = this.treeAfter().marks;
    const changed = Object.entries(marks).filter(([v, state]) => state !== before[v]);
    return {remove: out ? [out] : [], add: into ? [into] : [], marks: Object.fromEntries(changed)};
  }

  // Each of these takes something into the draft, and returns why it cannot, if it cannot.

  takeEdge(link) {
    const {edges, marks} = this.treeAfter(), {out} = this.work.draft, {prompts} = this, {swaps} = this.exercise;
    const inTree = edges.some(other => same(other, link));
    const refuse = reason => this.about(`${reason} ${prompts.measured}`, link);
    this.work.draft.first = null;
    if (this.costOf(link) === null) return this.about(prompts.no_such_edge, link);
    if (this.finished) return refuse(prompts.finished);
    if (inTree && swaps) return void (this.work.draft = {...blank(), out: same(out, link) ? null : link});
    if (inTree) return refuse(prompts.in_tree_already);
    if (swaps && !out) return refuse(prompts.leaving_first);
    const strays = link.every(v => marks[v] === "outside");
    if (strays || componentOf(without(edges, out), link[0]).has(link[1])) return refuse(prompts.not_across);
    this.work.draft = {...blank(), out, into: link};
  }

  takeVertex(v) {
    const {first} = this.work.draft;
    this.work.draft.first = first === null ? v : null;
    if (first !== null && first !== v) return this.takeEdge(edge(first, v));
  }

  // Two names, with or without something between them. A name may hold a space or a dash, so every
  // place is tried at which the text could be cut in two.
  takeTyped(text) {
    const find = word => this.names.findIndex(name => name.toLowerCase() === word.toLowerCase());
    const readings = cuts => cuts.map(([from, to]) => [find(text.slice(0, from)), find(text.slice(to))]).filter(([u, v]) => u >= 0 && v >= 0 && u !== v);
    const parted = readings([...text.matchAll(/[\s,.;–—-]+/g)].map(gap => [gap.index, gap.index + gap[0].length]));
    const found = parted.length ? parted : readings([...text].map((_, at) => [at, at]));
    if (found.length === 1) return this.takeEdge(edge(...found[0]));
    return fill(found.length ? this.prompts.ambiguous : this.prompts.two_names, {example: this.names.slice(0, 2).join(" ")});
  }

  make(move) {
    this.work.moves.push(move);
    this.work.draft = blank();
  }

  // Undo takes back the last pick, or if there is none, the last move.
  undo() {
    const {work} = this, {first, out, into} = work.draft;
    if (!this.begun && !work.moves.length) return;
    work.undone.push(JSON.stringify({moves: work.moves, draft: work.draft}));
    if (first !== null) work.draft.first = null;
    else if (into || out) work.draft = {...blank(), out: into ? out : null};
    else work.moves.pop();
  }

  redo() {
    if (this.work.undone.length) Object.assign(this.work, JSON.parse(this.work.undone.pop()));
  }
}
