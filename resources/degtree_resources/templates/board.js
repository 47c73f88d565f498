// The picture of the tree. It draws what it is given, and knows no algorithm.
/* exported exercise, names, bounds, look, vertices, byId, element, edge, same, edgeName, neighbours,
   lengthOf, figure, sign, icon, Board, drawLegend, drawTable */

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

function lengthOf([u, v]) {
  const [p, q] = [exercise.points[u], exercise.points[v]];
  return Math.hypot(p[0] - q[0], p[1] - q[1]);
}

// A length always has a decimal point, so that it cannot be taken for a vertex's name.
function figure(value) {
  const more = byId("precise").checked ? 3 : 0;
  const {places} = exercise;
  const text = places ? value.toFixed(places + more) : value.toExponential(3 + more);
  return text.replace(/^-/, "−");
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

  // Written along its edge, where no name ever stands.
  label(link, look) {
    const [[x1, y1], [x2, y2]] = link.map(v => this.at[v]).sort((p, q) => p[0] - q[0]);
    const turn = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    const transform = `translate(${(x1 + x2) / 2} ${(y1 + y2) / 2}) rotate(${turn})`;
    return element("text", {class: `length ${look}`, y: -10, transform}, figure(lengthOf(link)));
  }

  // `edges` and `states` are as they would be after the move that is being put together.
  draw({edges, states, out, into, first, component}) {
    const kept = edges.filter(link => !same(link, into));
    const tint = v => (component.has(v) ? "near" : "far");
    const drawn = component ? [
      ...kept.map(link => this.line(link, tint(link[0]))),
      ...this.at.map(([cx, cy], v) => element("circle", {cx, cy, r: this.radius + 6, class: tint(v)})),
    ] : [];
    drawn.push(...kept.map(link => this.line(link, "")));
    if (out) drawn.push(this.line(out, "out"), this.label(out, "strong"));
    if (into) drawn.push(this.line(into, "in"), this.label(into, "strong"));
    if (byId("on-edges").checked) drawn.push(...kept.map(link => this.label(link, "")));
    for (const link of exercise.swaps ? [...kept, ...(out ? [out] : [])] : []) {
      const target = this.line(link, "reach");
      target.dataset.edge = link.join("-");
      target.onclick = () => this.pickEdge(link);
      drawn.push(target);
    }
    this.lines.replaceChildren(...drawn);
    const crossed = out ? [...edges, out] : edges;
    // Until the new edge is chosen, the leaving one still counts.
    const counted = out && !into ? crossed : edges;
    this.signs.replaceChildren(...vertices.flatMap(
      v => this.drawVertex(v, neighbours(counted, v), neighbours(crossed, v), states[v], v === first)));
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

  // The direction from a vertex that keeps farthest from its edges, and stays on the board.
  widestGap(v, joined) {
    const [x, y] = this.at[v], reach = 3 * this.radius + 4;
    const bearings = joined.map(u => Math.atan2(this.at[u][1] - y, this.at[u][0] - x));
    const ways = Array.from({length: 36}, (_, i) => (i - 5) * Math.PI / 18).map(way => {
      const [dx, dy] = [Math.cos(way), Math.sin(way)], [tipX, tipY] = [x + dx * reach, y + dy * reach];
      const off = tipX < 0 || tipY < 0 || tipX > this.svg.clientWidth || tipY > this.svg.clientHeight;
      return {dx, dy, crowding: Math.max(-0.5, ...bearings.map(one => Math.cos(one - way))) + off};
    });
    const best = ways.reduce((one, other) => (other.crowding < one.crowding ? other : one));
    return [best.dx, best.dy];
  }

  measure(link) {
    this.ruler.replaceChildren(...(link ? [this.line(link, "ruler"), this.label(link, "strong")] : []));
  }
}

function drawLegend() {
  const entries = exercise.legend.map(name => [sign(name, 0, 1, name === "excess" ? 11 : 15), look[name].label]);
  if (exercise.own_bounds.some(Boolean)) entries.push([port(true, 0, 0, 12), "own bound: a square for each edge allowed"]);
  const tints = [element("circle", {class: "near", cx: -4, r: 6}), element("circle", {class: "far", cx: 4, r: 6})];
  if (exercise.swaps) entries.push([element("g", {}, ...tints), "the two components"]);
  byId("legend").replaceChildren(...entries.map(([drawing, label]) => element("li", {}, icon(drawing), label)));
}

function drawTable(edges, first) {
  const cell = (u, v) => element(
    "td", edges.some(link => same(link, edge(u, v))) ? {class: "tree"} : {}, u === v ? "" : figure(lengthOf([u, v])));
  const row = u => element(
    "tr", u === first ? {class: "picked"} : {}, element("th", {scope: "row"}, names[u]), ...vertices.map(v => cell(u, v)));
  const head = element("tr", {}, element("td"), ...names.map(name => element("th", {scope: "col"}, name)));
  byId("table").replaceChildren(element(
    "table", {}, element("caption", {}, "The tree's edges are underlined."),
    element("thead", {}, head), element("tbody", {}, ...vertices.map(row))));
}
