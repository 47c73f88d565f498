// Practice: each move is looked up among the referee's verdicts, which the page holds.
/* exported mode */

const keyOf = move => [...move.remove, ...move.add].flat().join(" ");

// What is wrong with the lock states of a right swap. `due` has the ends of its edges.
function lockFaults(move, due) {
  const {locks} = treeAfter([...work.moves, move]);
  return Object.entries(due).filter(([v, one]) => locks[v] !== one.state).map(([, one]) => one.text);
}

const lockReasons = due => Object.values(due).filter(one => one.fell).map(one => one.text);

function worked(move) {
  const [[into], [out]] = [move.add, move.remove];
  const sum = out ? `${figure(costOf(into))} − ${figure(costOf(out)).replace(/^−.*/, "($&)")} = ` : "";
  return `${moveInWords({...move, marks: {}})}, weight ${sum}${changeBy(into, out)}`;
}

// Only the first try at a move counts. `work.notes` keeps, for each move, whether it was right.
function note(right) {
  work.notes[work.moves.length] ??= right;
}

function goOn() {
  work.moves.push(exercise.answers[work.moves.length].move);
  work.draft = blank();
}

const mode = {
  take(move) {
    const answer = exercise.answers[work.moves.length], key = keyOf(move);
    const reason = exercise.reasons[answer.verdicts[key]], due = answer.right[key];
    const faults = due ? lockFaults(move, due) : [reason];
    note(!faults.length);
    if (!due) return {text: `Not quite. ${reason}\nYours: ${worked(move)}\nThe algorithm's, highlighted: ${worked(answer.move)}`, due: answer.move};
    if (faults.length) return {text: `The swap is right, but not the states. ${faults.join(" ")}`};
    goOn();
    const tie = key === keyOf(answer.move) ? [] : ["The page goes on with the algorithm's own choice."];
    return {right: true, text: ["Right.", reason, ...lockReasons(due), ...tie].join(" ")};
  },

  closing: () => `You got ${work.notes.filter(Boolean).length} of ${exercise.answers.length} right at the first try.`,

  show() {
    const answer = exercise.answers[work.moves.length];
    byId("reveal").hidden = !answer;
    byId("again").hidden = Boolean(answer);
    byId("remark").textContent = `${exercise.remark} ${answer?.remark || ""}`.trim();
    [...byId("moves").children].forEach((item, i) => item.append(
      element("p", {}, work.notes[i] ? "Right at the first try." : "Not at the first try.")));
  },
};

byId("reveal").onclick = () => act(() => {
  const {move, verdicts, right} = exercise.answers[work.moves.length], key = keyOf(move);
  const reasons = [exercise.reasons[verdicts[key]], ...lockReasons(right[key])];
  note(false);
  goOn();
  return {right: true, text: [`${moveInWords({...move, marks: {}})}.`, ...reasons].join(" ")};
});
byId("again").onclick = () => act(() => void Object.assign(work, {moves: [], draft: blank(), notes: []}));
