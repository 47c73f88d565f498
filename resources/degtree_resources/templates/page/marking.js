// What happens to a move once it is made. Each marker may answer with {text, right, layers}.

import {byId, element, fill, shared} from "./data.js";
import {keyOf, same} from "./graph.js";
import {HandIn} from "./handin.js";
import {blank} from "./moves.js";

// Homework takes any move without comment, and saves the moves as a hand-in.
class Homework {
  constructor(moves, act) {
    Object.assign(this, {moves, work: moves.work, prompts: moves.prompts, warnedOf: null});
    this.handIn = new HandIn(moves.exercise, moves.work);
    byId("save").onclick = () => act(() => this.save());
  }

  take(move) {
    this.moves.make(move);
  }

  closing() {
    return this.prompts.hand_in;
  }

  // With a move half made, the first press only warns.
  save() {
    const draft = JSON.stringify(this.work.draft);
    if (this.moves.begun && this.warnedOf !== draft) {
      this.warnedOf = draft;
      return this.prompts.half_made;
    }
    this.handIn.save({moves: this.work.moves});
  }

  show() {
    const {moves, prompts} = this;
    const lacks = moves.begun ? prompts.leaves_out : this.work.saved && !moves.finished ? prompts.unfinished : "";
    this.handIn.show({moves: this.work.moves}, moves.finished, lacks);
  }
}

// The referee's sentence is stored as a rule, with gaps, and the names and numbers that fill them.
function verdictOn(answer, {remove: [out], add: [into]}) {
  const [rule, ...fields] = shared[answer.verdicts[out ? keyOf(out) : ""][keyOf(into)]];
  return shared[rule].map((part, k) => part + (fields[k] ?? "")).join("");
}

const moveKey = move => [...move.remove, ...move.add].map(keyOf).join(" ");

// The student's move and the algorithm's, drawn and worked out together.
function compared(moves, mine, due) {
  const {prompts} = moves.exercise, layer = (style, edges) => ({style, edges, over: style.startsWith("preview")});
  const differing = part => mine[part].filter(link => !same(link, due[part][0]));
  return {
    working: `${fill(prompts.yours, {move: moves.worked(mine)})}\n${fill(prompts.the_algorithms, {move: moves.worked(due)})}`,
    layers: [layer("picked out", differing("remove")), layer("picked", differing("add")), layer("preview out", due.remove), layer("preview", due.add)],
  };
}

// Practice looks each move up among the referee's verdicts, and goes on with the algorithm's own.
class Practice {
  constructor(moves, act) {
    Object.assign(this, {moves, work: moves.work, exercise: moves.exercise});
    byId("reveal").onclick = () => act(() => this.reveal());
    byId("again").onclick = () => act(() => moves.startAgain());
  }

  get answer() {
    return this.exercise.answers[this.work.moves.length];
  }

  // Only the first try at a move counts.
  note(right) {
    this.work.notes[this.work.moves.length] ??= right;
  }

  take(move) {
    const {answer, moves} = this, {prompts} = this.exercise, verdict = verdictOn(answer, move), due = answer.right[moveKey(move)];
    if (!due) {
      const {working, layers} = compared(moves, move, answer.move);
      this.note(false);
      this.work.draft = blank();
      return {text: `${verdict}\n${working}`, layers};
    }
    const faults = Object.entries(due).filter(([v, {state}]) => this.work.draft.marks[v] !== state);
    this.note(!faults.length);
    if (faults.length) {
      faults.forEach(([v]) => delete this.work.draft.marks[v]);
      return {text: [prompts.wrong_states, ...faults.map(([, {text}]) => text)].join(" ")};
    }
    moves.make(answer.move);
    const tie = moveKey(move) === moveKey(answer.move) ? [] : [prompts.goes_on_with];
    return {right: true, text: [verdict, ...this.whyStates(due), ...tie].join(" ")};
  }

  whyStates(due) {
    return Object.values(due).filter(one => one.fell).map(one => one.text);
  }

  reveal() {
    const {move, right} = this.answer, worked = fill(this.exercise.prompts.the_algorithms, {move: this.moves.worked(move)});
    this.note(false);
    this.moves.make(move);
    return {right: true, text: [`${worked}.`, ...this.whyStates(right[moveKey(move)])].join(" ")};
  }

  closing() {
    const {prompts, answers} = this.exercise;
    return fill(prompts.score, {right: this.work.notes.filter(Boolean).length, asked: answers.length});
  }

  show() {
    const {prompts} = this.exercise;
    byId("reveal").hidden = !this.answer;
    byId("again").hidden = Boolean(this.answer);
    [...byId("moves").children].forEach((item, k) => item.append(
      element("p", {class: "small"}, this.work.notes[k] ? prompts.first_try : prompts.later_try)));
  }
}

// Why not? judges any move at one decision, and never goes on.
class WhyNot {
  constructor(moves) {
    Object.assign(this, {moves, answer: moves.exercise.answers[0]});
  }

  take(move) {
    const {working, layers} = compared(this.moves, move, this.answer.move);
    this.moves.work.draft = blank();
    return {text: `${verdictOn(this.answer, move)}\n${working}`, layers, right: moveKey(move) in this.answer.right};
  }

  show() {}
}

export const MARKERS = {homework: Homework, practice: Practice, "why-not": WhyNot};
