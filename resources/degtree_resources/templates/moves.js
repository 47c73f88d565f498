// Putting a move together, and keeping the moves made. It sees to it that the tree stays a tree.
// Whether a move is right is for the referee, which is not in this page.
/* exported blank, work, treeAfter, componentOf, drafted, isFinished, statesOf, takeEdge,
   takeVertex, takeTyped, setLock, undo, moveInWords, keep, restore */

const blank = () => ({first: null, out: null, into: null, marks: {}});

// `moves` are as in a hand-in, and `draft` is the move being put together.
const work = {moves: [], draft: blank(), notes: [], saved: ""};

function treeAfter(moves) {
  let edges = exercise.edges;
  const locks = vertices.map(() => exercise.locks?.[0]);
  for (const move of moves) {
    edges = [...edges.filter(link => !same(link, move.remove[0])), ...move.add];
    Object.assign(locks, move.marks);
  }
  return {edges, locks};
}

function componentOf(edges, v) {
  const component = new Set([v]);
  for (const u of component) neighbours(edges, u).forEach(w => component.add(w));
  return component;
}

function drafted() {
  const {out, into, marks} = work.draft;
  return {remove: out ? [out] : [], add: into ? [into] : [], marks};
}

function isFinished() {
  const {edges} = treeAfter(work.moves);
  if (!exercise.swaps) return edges.length === vertices.length - 1;
  return vertices.every(v => neighbours(edges, v).length <= bounds[v]);
}

function statesOf({edges, locks}) {
  if (exercise.swaps) return exercise.locks ? locks : [];
  const inside = componentOf(edges, exercise.root);
  return vertices.map(v => (!inside.has(v) ? "outside" : neighbours(edges, v).length < bounds[v] ? "open" : "full"));
}

// Take an edge into the draft. Returns why it cannot be taken, if it cannot.
function takeEdge(link) {
  const {edges} = treeAfter(work.moves), {out} = work.draft;
  const inTree = edges.some(other => same(other, link));
  work.draft.first = null;
  if (costOf(link) === null) return `This graph has no edge ${edgeName(link)}.`;
  const measured = `Edge ${edgeName(link)} has ${exercise.noun} ${figure(costOf(link))}.`;
  if (isFinished()) return `${measured} The tree is finished; Undo takes a move back.`;
  if (inTree && exercise.swaps) {
    work.draft = {...blank(), out: same(out, link) ? null : link};
    return "";
  }
  if (inTree) return `${measured} It is in the tree already.`;
  if (exercise.swaps && !out) return `${measured} It is not in the tree: pick the edge that leaves first.`;
  const component = componentOf(edges.filter(other => !same(other, out)), out ? out[0] : exercise.root);
  if (component.has(link[0]) === component.has(link[1])) {
    const need = out ? "one end in the shaded component and one outside it" : "one end in the tree and one outside";
    return `${measured} The new edge needs ${need}.`;
  }
  work.draft = {...blank(), out, into: link};
  return "";
}

function takeVertex(v) {
  const {first} = work.draft;
  work.draft.first = first === null ? v : null;
  return first === null || first === v ? "" : takeEdge(edge(first, v));
}

function takeTyped(text) {
  const find = word => names.findIndex(name => name.toLowerCase() === word.trim().toLowerCase());
  // A name may hold a space or a dash, so try every place where the text could be cut in two.
  for (const cut of text.matchAll(/[\s,.;–-]+/g)) {
    const [u, v] = [find(text.slice(0, cut.index)), find(text.slice(cut.index + cut[0].length))];
    if (u >= 0 && v >= 0 && u !== v) return takeEdge(edge(u, v));
  }
  return `Type the names of two vertices, such as ${names[0]} ${names[1]}.`;
}

function setLock(v, state) {
  work.draft.marks[v] = state;
  if (state === treeAfter(work.moves).locks[v]) delete work.draft.marks[v];
}

function undo() {
  const {first, out, into} = work.draft;
  if (first !== null) work.draft.first = null;
  else if (into) work.draft = {...blank(), out};
  else if (out) work.draft = blank();
  else work.moves.pop();
}

function moveInWords({remove, add, marks}) {
  const edges = [...remove.map(link => `${edgeName(link)} out`), `${edgeName(add[0])} in`].join(", ");
  const states = Object.entries(marks).map(([v, state]) => `${names[v]} ${state}`).join(", ");
  return states ? `${edges}; ${states}` : edges;
}

// The work is kept in the browser's storage, and in its history where storage is switched off.
function keep() {
  const text = JSON.stringify(work);
  try {
    localStorage.setItem(exercise.key, text);
  } catch {
    try {
      history.replaceState({[exercise.key]: text}, "");
    } catch {
      byId("remark").textContent = "This browser keeps nothing: a reload would lose your moves.";
    }
  }
}

function restore() {
  const places = [() => history.state[exercise.key], () => localStorage.getItem(exercise.key)];
  for (const place of places) {
    try {
      const kept = JSON.parse(place());
      kept.moves.forEach(moveInWords);
      return Object.assign(work, kept);
    } catch {
      // Nothing whole is kept there.
    }
  }
}
