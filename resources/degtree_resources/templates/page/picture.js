// Draws a scene at the size that the screen gives it, so that no text is ever scaled down.
//
// A scene has the tree's `edges`, the `marks` and `bounds` of the vertices, and `layers` to draw
// under or `over` the tree. `focus` lists the vertices that it is about. `costOf(link)` gives the
// text to write on an edge, if there is one. With `whole`, no name or cost is left out for room.

import {look, shape} from "./data.js";
import {degrees, keyOf} from "./graph.js";
import {Placer, textWidth} from "./placing.js";
import {CROSS, GAUGE_CELLS, GAUGE_ROW, badges, colourOf, gauge, middleOf, ringSize, rings, strokes, symbols, tag} from "./shapes.js";

const MARGIN = 24, NAME_SIZE = 14, TAG_SIZE = 12, ARC = 26;
const ROOM_FOR_A_TAG = 1700;  // square pixels
const MOST_STRETCH = 1.7;  // of one axis against the other, in a picture that is not to scale
const INSTEAD_OF_THE_TREE = ["entering", "leaving", "preview out"];  // these styles draw a tree edge anew
const FEW = 10, SPECK = 30, FINGER = 22;

function distance([x, y], [x1, y1, x2, y2]) {
  const dx = x2 - x1, dy = y2 - y1;
  const along = Math.max(0, Math.min(1, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - x1 - along * dx, y - y1 - along * dy);
}

function boxRound(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  return box;
}

// A page is held closer than a window, so its vertices may be a little nearer together.
const detailFor = spacing => look.details.find(detail => spacing >= 0.8 * detail.spacing);

const least = (items, measure) => items.reduce((best, item) => (measure(item) < measure(best) ? item : best), items[0]);

export class Picture {
  // `drawing` has the vertices' places and names. `redrawn` is called after each drawing.
  constructor(drawing, label, redrawn = () => {}) {
    Object.assign(this, {drawing, redrawn, scene: null, magnified: false});
    [this.glow, this.body, this.pointer] = [0, 1, 2].map(() => shape("g", {"aria-hidden": "true"}));
    this.glow.classList.add("glow");
    this.svg = shape("svg", {class: "picture", role: "img", "aria-label": label}, this.glow, this.body, this.pointer);
    this.watcher = new ResizeObserver(() => this.scene && this.sizeNow() !== this.size && this.show(this.scene));
    this.watcher.observe(this.svg);
  }

  close() {
    this.watcher.disconnect();
  }

  sizeNow() {
    const {width, height} = this.svg.getBoundingClientRect();
    [this.width, this.height] = [width, height];
    return `${width} ${height}`;
  }

  nameOf(v) {
    return this.drawing.names?.[v] ?? String(v);
  }

  segment([u, v]) {
    return [...this.at[u], ...this.at[v]];
  }

  // Work out where everything goes: all of the drawing, or if magnified, the scene's focus.
  layOut({focus, whole}) {
    this.size = this.sizeNow();
    const {size: [across, down], places, shortest, to_scale: toScale} = this.drawing, margin = Math.min(MARGIN, 0.1 * this.width);
    let scales = [(this.width - 2 * margin) / across, (this.height - 2 * margin) / down], middle = [across / 2, down / 2];
    scales = scales.map(scale => Math.min(scale, Math.min(...scales) * (toScale ? 1 : MOST_STRETCH)));
    const [wide, high] = [across * scales[0], down * scales[1]];
    let spacing = Math.max(Math.sqrt(wide * high / places.length), (wide + high) / places.length);
    this.crowded = !whole && (!detailFor(spacing).names || shortest * scales[0] < SPECK / 2);
    if (this.crowded && this.magnified && focus.length) {
      const [left, top, right, bottom] = boxRound(focus.map(v => places[v]));
      const span = Math.max((right - left) * scales[0], (bottom - top) * scales[1], focus.length > 1 ? 1e-3 : spacing * 2);
      const power = Math.max(1, Math.min(0.5 * Math.min(this.width, this.height) / span, 1200 / spacing));
      [scales, middle, spacing] = [scales.map(scale => scale * power), [(left + right) / 2, (top + bottom) / 2], spacing * power];
    }
    this.scale = scales[0];
    this.toPixels = ([x, y]) => [(x - middle[0]) * scales[0] + this.width / 2, (y - middle[1]) * scales[1] + this.height / 2]
      .map(value => Math.round(10 * value) / 10);
    this.at = places.map(this.toPixels);
    this.detail = detailFor(spacing);
    if (whole && !this.detail.names) this.detail = {...look.details.find(detail => !detail.names), names: true};
  }

  show(scene) {
    this.scene = scene;
    this.layOut(scene);
    if (!this.width) return;
    const {edges, marks, bounds, layers} = scene, {line, dot, badge} = this.detail, degree = degrees(edges, this.at.length);
    const inView = ([x, y]) => x >= 0 && y >= 0 && x <= this.width && y <= this.height;
    const shown = [...this.at.keys()].filter(v => marks[v] !== "hidden" && inView(this.at[v]));
    const excess = v => Math.max(0, degree[v] - (bounds[v] ?? bounds));
    const badgeOf = v => (excess(v) && marks[v] !== "locked" ? "overloaded" : marks[v]);
    const plain = shown.filter(v => !(badgeOf(v) in look.badges));
    const redrawn = new Set(layers.filter(layer => INSTEAD_OF_THE_TREE.includes(layer.style)).flatMap(layer => layer.edges.map(keyOf)));
    const under = [{style: "graph", edges: this.drawing.graph}, ...layers.filter(layer => !layer.over)];
    const all = [...under, {style: "tree", edges: edges.filter(link => !redrawn.has(keyOf(link)))}, ...layers.filter(layer => layer.over)];

    const radius = new Map(shown.map(v => [v, Math.max(dot / 2, 0.6 * badge * (look.badges[badgeOf(v)]?.share ?? 0))]));
    for (const {style, vertices = [], radii} of layers) {
      if (!radii && look.pens[style].ring !== "disc") vertices.forEach(v => radius.has(v) && radius.set(v, ringSize(style, badge) / 2));
    }
    const loads = v => ({ports: this.drawing.own_bounds?.[v] ?? 0, used: degree[v], excess: excess(v)});
    this.body.replaceChildren(
      ...all.flatMap(layer => this.drawLayer(layer, line)),
      symbols("circle", plain.map(v => this.at[v]), dot, {fill: "var(--ink)"}),
      ...(this.detail.cell ? [] : [symbols("square", plain.filter(v => loads(v).ports).map(v => this.at[v]), 1.5 * dot, {fill: "var(--ink)"})]),
      ...[...new Set(shown.map(badgeOf))].filter(name => name in look.badges)
        .map(name => badges(name, shown.filter(v => badgeOf(v) === name).map(v => this.at[v]), badge)),
      ...this.drawLabels(all, radius, loads));
    this.glow.replaceChildren();
    this.pointer.replaceChildren();
    this.redrawn();
  }

  drawLayer({style, edges = [], vertices = [], radii, segments = [], spots = [], angles = []}, line) {
    const free = segments.map(([x1, y1, x2, y2]) => [...this.toPixels([x1, y1]), ...this.toPixels([x2, y2])]);
    const drawn = [], colour = colourOf(style), faint = look.pens[style].faint || style === "tree";
    if (edges.length + free.length) {
      const width = faint || edges.length > 60 ? line : Math.max(line, 1.6);
      drawn.push(strokes([...edges.map(link => this.segment(link)), ...free], style, width));
    }
    if (radii) drawn.push(...vertices.map((v, k) => symbols("circle", [this.at[v]], 2 * (radii[k] * this.scale + this.detail.dot), {fill: colour})));
    else if (vertices.length) drawn.push(rings(vertices.map(v => this.at[v]), style, this.detail));
    if (spots.length) drawn.push(symbols("circle", spots.map(this.toPixels), this.detail.dot, {fill: colour}));
    for (const [x, y, from, to] of angles) {
      const gap = Math.min(5, (to - from) / 8), end = degree => this.towards([x, y], degree, ARC).join(" ");
      const d = `M${end(from + gap)}A${ARC} ${ARC} 0 ${Number(to - from - 2 * gap > 180)} 0 ${end(to - gap)}`;
      drawn.push(shape("path", {d, stroke: colour, "stroke-width": 2}));
    }
    return drawn;
  }

  // The pixel at some distance from a place, at a bearing in degrees anticlockwise.
  towards(place, degree, far) {
    const [x, y] = this.toPixels(place), turn = degree * Math.PI / 180;
    return [x + far * Math.cos(turn), y - far * Math.sin(turn)];
  }

  // Names, gauges, notes and tags, in that order of need. A crowded picture labels only its focus.
  drawLabels(layers, radius, loads) {
    const {names: named, cell} = this.detail, focus = this.scene.focus.filter(v => radius.has(v));
    const [left, top, right, bottom] = boxRound(focus.map(v => this.at[v]));
    const middle = [(left + right) / 2, (top + bottom) / 2];
    if (!named && focus.length > 1 && Math.max(right - left, bottom - top) < SPECK) {
      return [symbols("circle", [middle], 52, {stroke: "var(--ink)", "stroke-width": 2})];
    }
    const vertices = named ? [...radius.keys()] : focus.length <= FEW ? focus : [];
    const near = link => link.some(v => radius.has(v) && (named || vertices.includes(v)));
    const lines = layers.flatMap(({edges = []}) => edges.filter(near).map(link => this.segment(link)));
    const boxes = (radius.size > 300 ? vertices : [...radius.keys()]).map(v => [...this.at[v], radius.get(v), radius.get(v)]);
    const placer = new Placer(this.width, this.height, lines, boxes), leaders = [], labels = [];
    for (const {edges = []} of layers.filter(({style}) => look.pens[style].crossed)) {
      placer.taken.push(...edges.map(link => [...middleOf(this.segment(link)), CROSS, CROSS]));
    }
    const lead = (spot, half) => {
      if (!spot.target) return spot;
      const [x, y] = spot.target, clamp = (value, centre, reach) => Math.max(centre - reach, Math.min(centre + reach, value));
      leaders.push(`M${x} ${y}L${clamp(x, spot.x, half[0])} ${clamp(y, spot.y, half[1])}`);
      return spot;
    };
    const write = (text, kind, place) => {
      const half = [textWidth(text, NAME_SIZE, "bold") / 2 + 1, NAME_SIZE / 2], {x, y} = lead(place(half), half);
      labels.push(shape("text", {x, y, class: kind}, text));
    };

    for (const [x, y, from, to] of layers.flatMap(layer => layer.angles ?? [])) {
      const spots = [18, 28, 40].map(far => this.towards([x, y], (from + to) / 2, ARC + far)).map(([a, b], cost) => ({x: a, y: b, cost}));
      write(`${Math.round(to - from)}°`, "note", half => placer.take(spots, half));
    }
    for (const v of vertices) write(this.nameOf(v), "name", half => placer.beside(this.at[v], radius.get(v), half));
    for (const v of cell ? vertices : []) {
      const load = loads(v), count = Math.min(load.ports + load.excess, GAUGE_CELLS);
      if (!count) continue;
      const half = [Math.min(count, GAUGE_ROW) * cell / 2, Math.ceil(count / GAUGE_ROW) * cell / 2];
      const {x, y} = lead(placer.beside(this.at[v], radius.get(v), half), half);
      labels.push(...gauge([x, y], load, cell));
    }
    for (const {vertices: noted = [], spots = [], notes = []} of named ? layers : []) {
      const anchors = [...noted.map(v => [this.at[v], radius.get(v)]), ...spots.map(spot => [this.toPixels(spot), this.detail.dot])];
      notes.forEach((note, k) => note && anchors[k][1] && write(note, "note", half => placer.beside(...anchors[k], half)));
    }
    for (const {link, text, style, own} of this.tagsOf(layers, near)) {
      const half = [Math.max(textWidth(text, TAG_SIZE, "italic") / 2 + 3, 9.5), 7.5];
      labels.push(tag(lead(placer.along(this.segment(link), half), half), half, text, style, own));
    }
    return [shape("path", {d: leaders.join(""), class: "leader"}), ...labels];
  }

  // What to write on the edges: all of a layer or none of it, since a few would look chosen.
  tagsOf(layers, inView) {
    const room = this.scene.whole ? Infinity : this.width * this.height / ROOM_FOR_A_TAG, tags = new Map();
    const need = ({style, edges = []}) => (look.pens[style].faint ? 3 : style === "candidate" ? 2 : style === "tree" || edges.length > 8 ? 1 : 0);
    const add = some => {
      const fresh = some.filter(({key, link, text}) => text && inView(link) && !tags.has(key));
      if (tags.size + fresh.length <= room) fresh.forEach(one => tags.set(one.key, one));
    };
    for (const {style, edges, texts} of layers.filter(layer => layer.texts)) {
      // A pen that draws no line writes its texts in place of the costs.
      const key = link => (look.pens[style].offsets.length ? `${style} ` : "") + keyOf(link);
      add(edges.map((link, k) => ({key: key(link), link, text: texts[k], style, own: true})));
    }
    for (const {style, edges = []} of [...layers].reverse().sort((one, other) => need(one) - need(other))) {
      if (this.detail.names || !need({style, edges})) add(edges.map(link => ({key: keyOf(link), link, text: this.scene.costOf(link), style})));
    }
    // Short edges have the least choice, so they choose first.
    const span = ({link}) => distance(this.at[link[0]], this.segment([link[1], link[1]]));
    return [...tags.values()].sort((one, other) => span(one) - span(other));
  }

  // Highlight edges. A vertex is given as an edge from itself to itself.
  light(links) {
    this.glow.replaceChildren(...links.map(link => shape("path", {
      d: `M${this.at[link[0]]}L${this.at[link[1]]}`, "stroke-width": link[0] === link[1] ? 34 : 14})));
  }

  // Draw an edge that the pointer is about to choose, with its cost; or nothing, given null.
  measure(link, text) {
    this.pointer.replaceChildren();
    if (!link) return;
    const segment = this.segment(link), half = [textWidth(text, TAG_SIZE, "italic") / 2 + 3, 7.5];
    const middle = {x: (segment[0] + segment[2]) / 2, y: (segment[1] + segment[3]) / 2};
    this.pointer.append(strokes([segment], "picked", 0.5), tag(middle, half, text, "picked", false));
  }

  // Of these edges and vertices (as for `light`), the one that a pointer event means, if any.
  // A vertex gives way to its edges halfway along the shortest, so that both can be tapped.
  meant(event, links) {
    const {left, top} = this.svg.getBoundingClientRect(), spot = [event.clientX - left, event.clientY - top];
    const away = link => distance(spot, this.segment(link)), length = ([u, v]) => distance(this.at[u], this.segment([v, v]));
    const edges = links.filter(([u, v]) => u !== v), vertex = least(links.filter(([u, v]) => u === v), away), link = least(edges, away);
    if (!vertex || away(vertex) > 1.4 * FINGER) return link && away(link) <= FINGER ? link : null;
    const onEdge = link && away(link) < 8 && away(vertex) > Math.min(FINGER, 0.33 * length(link));
    return onEdge ? link : vertex;
  }
}
