// The page's controls. `mode` is homework's or practice's: it takes a move, and adds its own parts.
/* exported act, setText */

const board = new Board(v => act(() => takeVertex(v)), link => act(() => takeEdge(link)), hover);

// Do something to the work, keep it, and show it. `change` may return a message, and a move to draw.
function act(change) {
  const said = change() || "", {text, right, due} = said.text ? said : {text: said};
  keep();
  show(due);
  byId("message").textContent = text;
  byId("message").className = !text ? "" : right ? "right" : "wrong";
  if (text) byId("message").scrollIntoView({block: "nearest"});
}

function hover(v) {
  const {first} = work.draft;
  board.measure(v === null || first === null || v === first ? null : [first, v]);
}

function promptNow() {
  const {first, out, into} = work.draft;
  if (first !== null) return `Vertex ${names[first]} is picked. Now pick the other end.`;
  if (isFinished()) return mode.closing();
  if (into && exercise.locks) return "Set each vertex's state after this swap, then make the move.";
  if (into) return "Make this move, or try another edge.";
  const either = ": the line itself, or its two ends.", how = exercise.graph.length ? either : ", by its two ends.";
  if (out) return `Edge ${edgeName(out)} leaves. Pick the edge that enters${how}`;
  return exercise.swaps ? `Pick the edge that leaves${either}` : `Pick the edge that is added next${how}`;
}

function showDraft() {
  const {out, into} = work.draft;
  const part = (title, look, ...value) => element("div", {class: look}, element("dt", {}, title), element("dd", {}, ...value));
  const named = link => (link ? [edgeName(link), " ", element("span", {}, `(${figure(costOf(link))})`)] : ["…"]);
  const parts = [part("Enters", "in", ...named(into))];
  if (exercise.swaps) {
    parts.unshift(part("Leaves", "out", ...named(out)));
    parts.push(part("Weight change", "", into ? changeBy(into, out) : "…"));
  }
  byId("draft").replaceChildren(...(isFinished() ? [] : parts));
}

// Every end of the two edges is offered, so the page does not tell whose degree fell.
function showLocks(locks) {
  const {out, into} = work.draft, focused = byId("locks").contains(document.activeElement) && document.activeElement.id;
  const ends = exercise.locks && into ? vertices.filter(v => out.includes(v) || into.includes(v)) : [];
  const choice = (v, state) => {
    const input = element("input", {type: "radio", name: `state-${v}`, id: `${state}-${v}`});
    input.checked = locks[v] === state;
    input.onchange = () => act(() => setLock(v, state));
    return element("label", {}, input, state in look ? icon(sign(state, 0, 1, 14)) : "", state);
  };
  byId("locks").classList.toggle("named", names.some(name => name.length > 2));
  byId("locks").replaceChildren(...ends.map(v => element(
    "div", {role: "radiogroup", "aria-label": `State of vertex ${names[v]}`},
    element("b", {}, names[v]), ...exercise.locks.map(state => choice(v, state)))));
  if (focused) byId(focused)?.focus();
}

function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;  // or it would be read out again
}

function show(due) {
  const {first, out, into} = work.draft, tree = treeAfter([...work.moves, drafted()]);
  const kept = tree.edges.filter(link => !same(link, into));
  const component = out?.map(v => componentOf(kept, v)).sort((one, other) => one.size - other.size)[0];
  board.draw({edges: tree.edges, states: statesOf(tree), out, into, first, component, due});
  board.measure(null);
  drawTable(treeAfter(work.moves).edges, first);
  setText("number", isFinished() ? "Finished" : `Move ${work.moves.length + 1}`);
  setText("prompt", promptNow());
  showDraft();
  showLocks(tree.locks);
  byId("moves").replaceChildren(...work.moves.map(move => element("li", {}, moveInWords(move))));
  // A button that is really disabled would drop the keyboard's focus.
  byId("confirm").setAttribute("aria-disabled", !into);
  byId("undo").setAttribute("aria-disabled", first === null && !out && !into && !work.moves.length);
  mode.show();
}

byId("confirm").onclick = () => work.draft.into && act(() => mode.take(drafted()));
byId("undo").onclick = () => act(undo);
byId("typed").placeholder = `${names[0]} ${names[1]}`;
byId("typing").onsubmit = event => {
  event.preventDefault();
  act(() => takeTyped(byId("typed").value.trim()));
  byId("typed").value = "";
};
byId("on-edges").onchange = byId("precise").onchange = () => show();
document.onkeydown = event => {
  const typing = event.target.id === "typed" && event.target.value;
  if (event.key === "Escape") act(() => void (work.draft = blank()));
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !typing) {
    event.preventDefault();
    act(undo);
  }
};

// A phone changes its height as it scrolls or shows a keyboard, and the picture should not jump.
let laidOutFor = window.innerWidth;
window.onresize = () => {
  if (window.innerWidth === laidOutFor && matchMedia("(pointer: coarse)").matches) return;
  laidOutFor = window.innerWidth;
  board.layOut();
  show();
};
// The same page may be open twice.
window.onstorage = event => event.key === exercise.key && restore() && show();

restore();
drawLegend();
byId("remark").textContent = exercise.remark;
byId("noun").textContent = `${exercise.noun[0].toUpperCase()}${exercise.noun.slice(1)}s`;
byId("on-edges").parentElement.hidden = exercise.graph.length > 0;
byId("precise").parentElement.hidden = exercise.exact;
board.layOut();
byId("on-edges").checked = board.room > 52;
// On a phone the rule fills the screen, and one who has begun has read it.
if (work.moves.length && window.innerWidth < 896) byId("rule").open = false;
show();
