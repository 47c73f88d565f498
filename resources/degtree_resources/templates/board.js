// The picture of the tree. It draws what it is given, and knows no algorithm.
/* exported exercise, names, bounds, look, vertices, byId, element, edge, same, edgeName, neighbours,
   costOf, figure, changeBy, sign, icon, Board, drawLegend, drawTable */

const exercise = JSON.parse(document.getElementById("exercise").textContent);
const {names, bounds, look} = exercise;
const vertices = names.map((_, v) => v);
const byId = id => document.getElementById(id);

function element(tag, attributes = {}, ...children) {
  const drawn = ["svg", "g", "line", "rect", "circle", "path", "text"].includes(tag);
  const made = drawn
    ? document.createElementNS(byId("board").namespaceURI, tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const edge = (u, v) => (u < v ? [u, v] : [v, u]);
const same = (one, other) => Boolean(one && other) && one[0] === other[0] && one[1] === other[1];
const edgeName = ([u, v]) => `${names[u]}–${names[v]}`;
const neighbours = (edges, v) => edges.filter(link => link.includes(v)).map(([a, b]) => a + b - v);

// The cost of an edge, or null if there is no such edge.
const costOf = ([u, v]) => exercise.costs[u][v];

function digits(value) {
  const more = byId("precise").checked ? 3 : 0;
  const {places} = exercise;
  return places === null ? value.toExponential(3 + more) : value.toFixed(places + more);
}

const figure = value => digits(value).replace(/^-/, "−");

// The change in weight, from the costs as they are written, so that the arithmetic adds up.
function changeBy(into, out) {
  const written = link => (link ? Number(digits(costOf(link))) : 0);
  return figure(written(into) - written(out)).replace(/^\d/, "+$&");
}

function sign(name, x, y, size) {
  const {outline, fill, scale} = look[name];
  const transform = `translate(${x} ${y}) scale(${size * scale})`;
  return element("path", {d: outline, fill, transform, class: "sign", "vector-effect": "non-scaling-stroke"});
}

function port(used, x, y, size) {
  const square = (side, more) => element("rect", {x: x - side / 2, y: y - side / 2, width: side, height: side, ...more});
  const inner = used ? [square(0.55 * size, {fill: "var(--accent)"})] : [];
  return element("g", {}, square(0.85 * size, {class: "port"}), ...inner);
}

function icon(drawing) {
  return element("svg", {class: "icon", viewBox: "-9 -9 18 18", "aria-hidden": "true"}, drawing);
}

const halfOfBox = text => 4 * text.length + 4;

// Where on its edge a cost may stand, the best liked first.
const ALONG = [0.5, 0.45, 0.55, 0.4, 0.6, 0.35, 0.65, 0.3, 0.7, 0.25, 0.75];

// How far a box, [x, y, half width, half height], is from the nearest of some others.
const clearance = ([x, y, wide, high], others) => Math.min(...others.map(
  box => Math.max(Math.abs(box[0] - x) - box[2] - wide, Math.abs(box[1] - y) - box[3] - high)));

class Board {
  constructor(pickVertex, pickEdge, hover) {
    this.svg = byId("board");
    this.pickEdge = pickEdge;
    [this.lines, this.signs, this.ruler] = [{}, {class: "passive"}, {class: "passive"}].map(
      more => element("g", {"aria-hidden": "true", ...more}));
    // The buttons outlive each drawing, so that the keyboard's focus stays where it is.
    this.buttons = vertices.map(v => {
      const button = element("g", {role: "button", tabindex: 0, "data-vertex": v});
      button.onclick = () => pickVertex(v);
      button.onkeydown = event => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        pickVertex(v);
      };
      button.onpointerenter = event => event.pointerType === "mouse" && hover(v);
      button.onpointerleave = () => hover(null);
      button.onfocus = () => hover(v);
      return button;
    });
    this.svg.append(this.lines, this.ruler, ...this.buttons, this.signs);
  }

  // Fit the picture's units, which span 1 along the longer side, into the room that there is.
  layOut() {
    const width = this.svg.clientWidth, margin = Math.min(46, 0.085 * width);
    const [across, down] = [0, 1].map(axis => Math.max(...exercise.positions.map(p => p[axis]), 0.01));
    const tallest = Math.max(300, window.innerHeight - (window.innerWidth < 896 ? 250 : 150));
    const scale = Math.min((width - 2 * margin) / across, (tallest - 2 * margin) / down);
    const height = down * scale + 2 * margin, left = (width - across * scale) / 2;
    this.svg.style.height = `${height + 2}px`;
    this.at = exercise.positions.map(([x, y]) => [left + x * scale, margin + y * scale]);
    this.room = exercise.spacing * scale;
    this.radius = Math.max(10, Math.min(18, 0.27 * this.room));
    this.placeCosts();
    this.buttons.forEach((button, v) => {
      const r = this.radius, half = this.halfWidth(v);
      button.setAttribute("transform", `translate(${this.at[v]})`);
      button.replaceChildren(
        element("circle", {class: "reach", r: Math.max(r + 4, Math.min(r + 9, 0.4 * this.room))}),
        element("rect", {x: -half, y: -r, width: 2 * half, height: 2 * r, rx: r}),
        element("text", {"font-size": this.fontSize(v)}, names[v]));
    });
  }

  fontSize(v) {
    return names[v].length > 2 ? 12 : Math.max(12, this.radius);
  }

  halfWidth(v) {
    return names[v].length > 2 ? Math.max(this.radius, 3.9 * names[v].length + 6) : this.radius;
  }

  line([u, v], look) {
    const [[x1, y1], [x2, y2]] = [this.at[u], this.at[v]];
    return element("line", {x1, y1, x2, y2, class: look});
  }

  // Between points, a length is written along its edge, where no name ever stands. In a graph a
  // cost stands upright in a box, where `layOut` found most room for it.
  label(link, look) {
    const [[x1, y1], [x2, y2]] = link.map(v => this.at[v]).sort((p, q) => p[0] - q[0]);
    const text = figure(costOf(link)), spot = this.spots.get(String(edge(...link)));
    if (spot) {
      const half = halfOfBox(text);
      return element("g", {class: `cost ${look}`, transform: `translate(${spot})`},
        element("rect", {x: -half, y: -8, width: 2 * half, height: 16, rx: 3}), element("text", {}, text));
    }
    const turn = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    const transform = `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2}) rotate(${turn})`;
    return element("text", {class: `length ${look}`, y: -10, transform}, text);
  }

  placeCosts() {
    [this.spots, this.costBoxes] = [new Map(), []];
    // Short edges have the least choice, so they go first.
    const discs = vertices.map(v => [...this.at[v], this.halfWidth(v) + 2, this.radius + 2]);
    const span = ([u, v]) => Math.hypot(this.at[u][0] - this.at[v][0], this.at[u][1] - this.at[v][1]);
    for (const link of [...exercise.graph].sort((one, other) => span(one) - span(other))) {
      const [[x1, y1], [x2, y2]] = link.map(v => this.at[v]), half = halfOfBox(figure(costOf(link)));
      const room = spot => Math.min(3, clearance([...spot, half, 8], [...discs, ...this.costBoxes]));
      const spots = ALONG.map(t => [x1 + t * (x2 - x1), y1 + t * (y2 - y1)]);
      const best = spots.reduce((one, other) => (room(other) > room(one) ? other : one));
      this.spots.set(String(link), best);
      this.costBoxes.push([...best, half, 8]);
    }
  }

  // `edges` and `states` are as they would be after the move that is being put together. `due` is
  // the algorithm's move, once a practice page has shown it.
  draw({edges, states, out, into, first, component, due}) {
    const kept = edges.filter(link => !same(link, into));
    const drawn = component && !due ? [
      ...kept.filter(([v]) => component.has(v)).map(link => this.line(link, "shaded")),
      ...[...component].map(v => element("circle", {cx: this.at[v][0], cy: this.at[v][1], r: this.radius + 6, class: "shaded"})),
    ] : [];
    const moved = [[out, "out"], [into, "in"]].filter(([link]) => link);
    const shown = [[due?.remove[0], "due out"], [due?.add[0], "due"]].filter(([link]) => link);
    drawn.push(
      ...exercise.graph.map(link => this.line(link, "faint")), ...shown.map(one => this.line(...one)),
      ...kept.map(link => this.line(link, "")), ...moved.map(one => this.line(...one)));
    const strong = [...moved, ...shown].map(([link]) => link);
    const written = exercise.graph.length ? exercise.graph : byId("on-edges").checked ? kept : [];
    drawn.push(
      ...written.filter(link => !strong.some(other => same(link, other))).map(link => this.label(link, "")),
      ...strong.map(link => this.label(link, "strong")));
    const leavable = exercise.swaps ? [...kept, ...(out ? [out] : [])] : [];
    for (const link of exercise.graph.length ? exercise.graph : leavable) {
      const target = this.line(link, "reach");
      target.dataset.edge = link.join("-");
      target.onclick = () => this.pickEdge(link);
      drawn.push(target);
    }
    this.lines.replaceChildren(...drawn);
    const crossed = out ? [...edges, out] : edges;
    // Until the new edge is chosen, the leaving one still counts.
    const counted = out && !into ? crossed : edges;
    this.signs.replaceChildren(...vertices.flatMap(v => this.drawVertex(
      v, neighbours(counted, v), neighbours([...crossed, ...exercise.graph], v), states[v], v === first)));
  }

  // Style and name a vertex's button, and return the signs that stand beside it.
  drawVertex(v, joined, lines, state, picked) {
    const excess = Math.max(0, joined.length - bounds[v]), own = exercise.own_bounds[v];
    const facts = [`Vertex ${names[v]}`, `degree ${joined.length}`, own && `bound ${own}`,
      excess && "overloaded", state, joined.length && `joined to ${joined.map(u => names[u]).join(", ")}`];
    const looks = ["vertex", excess && "overloaded", state === "outside" && state, picked && "picked"];
    this.buttons[v].setAttribute("class", looks.filter(Boolean).join(" "));
    this.buttons[v].setAttribute("aria-label", facts.filter(Boolean).join(", "));
    this.buttons[v].setAttribute("aria-pressed", picked);

    const [dx, dy] = this.widestGap(v, lines), size = Math.max(13, 1.05 * this.radius), cell = 0.6 * size;
    const signs = [], badge = state in look ? state : excess && "overloaded";
    let reach = this.radius + Math.abs(dx) * (this.halfWidth(v) - this.radius) + 2;
    const next = across => {
      reach += across;
      return [this.at[v][0] + dx * (reach - across / 2), this.at[v][1] + dy * (reach - across / 2)];
    };
    if (badge) signs.push(sign(badge, ...next(size * look[badge].scale), size));
    // The ports and plus signs stand in a row across the direction of the gap.
    const ports = own <= 8 ? own : 0, [x, y] = next(cell + 3);
    for (let i = 0; i < ports + excess; i++) {
      const aside = (i - (ports + excess - 1) / 2) * (cell + 1), at = [x - dy * aside, y + dx * aside];
      signs.push(i < ports ? port(i < joined.length, ...at, cell) : sign("excess", ...at, cell));
    }
    return signs;
  }

  // The direction from a vertex that keeps farthest from its edges, covers no cost, and stays on the board.
  widestGap(v, joined) {
    const [x, y] = this.at[v], reach = 3 * this.radius + 4;
    const bearings = joined.map(u => Math.atan2(this.at[u][1] - y, this.at[u][0] - x));
    const ways = Array.from({length: 36}, (_, i) => (i - 5) * Math.PI / 18).map(way => {
      const [dx, dy] = [Math.cos(way), Math.sin(way)], [tipX, tipY] = [x + dx * reach, y + dy * reach];
      const off = tipX < 0 || tipY < 0 || tipX > this.svg.clientWidth || tipY > this.svg.clientHeight;
      const covers = [1.6, 2.4].filter(far => clearance(
        [x + dx * far * this.radius, y + dy * far * this.radius, 9, 9], this.costBoxes) < 0).length;
      return {dx, dy, crowding: Math.max(-0.5, ...bearings.map(one => Math.cos(one - way))) + off + covers};
    });
    const best = ways.reduce((one, other) => (other.crowding < one.crowding ? other : one));
    return [best.dx, best.dy];
  }

  measure(link) {
    this.ruler.replaceChildren(...(link && costOf(link) !== null ? [this.line(link, "ruler"), this.label(link, "strong")] : []));
  }
}

function drawLegend() {
  const entries = exercise.legend.map(name => [sign(name, 0, 1, name === "excess" ? 11 : 15), look[name].label]);
  if (exercise.own_bounds.some(Boolean)) entries.push([port(true, 0, 0, 12), "own bound: a square for each edge allowed"]);
  if (exercise.swaps) entries.push([element("circle", {class: "shaded", r: 8}), "the smaller component"]);
  byId("legend").replaceChildren(...entries.map(([drawing, label]) => element("li", {}, icon(drawing), label)));
}

function drawTable(edges, first) {
  const cell = (u, v) => element(
    "td", edges.some(link => same(link, edge(u, v))) ? {class: "tree"} : {},
    u === v ? "" : costOf([u, v]) === null ? "·" : figure(costOf([u, v])));
  const row = u => element(
    "tr", u === first ? {class: "picked"} : {}, element("th", {scope: "row"}, names[u]), ...vertices.map(v => cell(u, v)));
  const head = element("tr", {}, element("td"), ...names.map(name => element("th", {scope: "col"}, name)));
  const gaps = exercise.costs.flat().includes(null) ? " A dot is no edge." : "";
  byId("table").replaceChildren(element(
    "table", {}, element("caption", {}, `The tree's edges are underlined.${gaps}`),
    element("thead", {}, head), element("tbody", {}, ...vertices.map(row))));
}
