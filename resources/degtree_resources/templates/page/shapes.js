// The lines, rings, badges and tags that pictures and legends are made of. `look` says how they look.

import {look, shape} from "./data.js";

export const colourOf = style => `var(--${look.pens[style].variable})`;
const pathOf = segments => segments.map(([x1, y1, x2, y2]) => `M${x1} ${y1}L${x2} ${y2}`).join("");

function shifted([x1, y1, x2, y2], by) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1, [dx, dy] = [by * (y2 - y1) / length, by * (x1 - x2) / length];
  return [x1 + dx, y1 + dy, x2 + dx, y2 + dy];
}

function arrowhead([x1, y1, x2, y2]) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1, [dx, dy] = [7 * (x2 - x1) / length, 7 * (y2 - y1) / length];
  const [x, y] = [(x1 + x2 + dx) / 2, (y1 + y2 + dy) / 2];
  return [1, -1].map(side => [x, y, x - dx + 0.6 * side * dy, y - dy - 0.6 * side * dx]);
}

function plainStrokes(segments, style, width) {
  const {dash} = look.pens[style], dashes = dash ? {"stroke-dasharray": dash.map(part => part * width).join(" ")} : {};
  return shape("path", {d: pathOf(segments), stroke: colourOf(style), "stroke-width": width, "data-style": style, ...dashes});
}

export const CROSS = 6;
export const middleOf = ([x1, y1, x2, y2]) => [(x1 + x2) / 2, (y1 + y2) / 2];

function crossMarks(segments, style) {
  const d = pathOf(segments.map(middleOf).flatMap(([x, y]) => [1, -1].map(way => [x - CROSS, y - way * CROSS, x + CROSS, y + way * CROSS])));
  return [shape("path", {d, stroke: "var(--paper)", "stroke-width": 6}), shape("path", {d, stroke: colourOf(style), "stroke-width": 2.6})];
}

// Segments in a style. `line` is the width of a tree edge.
export function strokes(segments, style, line) {
  const pen = look.pens[style], width = Math.max(1, pen.width * line);
  let drawn = pen.offsets.flatMap(offset => segments.map(segment => shifted(segment, offset * line)));
  if (pen.crossed) return shape("g", {}, plainStrokes(drawn, style, width), ...crossMarks(drawn, style));
  if (pen.arrows) drawn = [...drawn, ...drawn.flatMap(arrowhead)];
  return plainStrokes(drawn, style, width);
}

function outline(form, [x, y], size) {
  if (form === "circle") return `M${x - size / 2} ${y}a${size / 2} ${size / 2} 0 1 0 ${size} 0a${size / 2} ${size / 2} 0 1 0 ${-size} 0`;
  return look.outlines[form].map(ring => `M${ring.map(([a, b]) => `${x + a * size} ${y + b * size}`).join("L")}Z`).join("");
}

export const symbols = (form, centres, size, attributes) =>
  shape("path", {d: centres.map(at => outline(form, at, size)).join(""), ...attributes});

// What a style draws at vertices: a ring round each, or a disc under it.
export function rings(centres, style, {badge, dot}) {
  const {ring, width} = look.pens[style];
  if (ring === "disc") return symbols("circle", centres, 2.6 * dot, {fill: colourOf(style)});
  return symbols(ring, centres, ringSize(style, badge), {stroke: colourOf(style), "stroke-width": 0.6 + Math.min(width, 2.4)});
}

export const ringSize = (style, badge) => badge + (look.pens[style].ring === "hexagon" ? 14 : 8);

export function badges(name, centres, size) {
  const {form, fill, share} = look.badges[name];
  return symbols(form, centres, size * share, {fill, class: "badge", "data-badge": name});
}

// One square for each edge that a vertex's own bound allows, then a plus for each edge too many.
export const GAUGE_ROW = 5, GAUGE_CELLS = 20;

export function gauge([x, y], {ports, used, excess}, cell) {
  const count = Math.min(ports + excess, GAUGE_CELLS), squares = Math.max(0, count - excess);
  const [across, down] = [Math.min(count, GAUGE_ROW), Math.ceil(count / GAUGE_ROW)];
  const cells = Array.from({length: count}, (_, k) =>
    [x + (k % GAUGE_ROW - (across - 1) / 2) * cell, y + (Math.floor(k / GAUGE_ROW) - (down - 1) / 2) * cell]);
  return [
    symbols("square", cells.slice(0, squares), cell, {class: "port"}),
    symbols("square", cells.slice(0, Math.min(used, squares)), 0.62 * cell, {fill: "var(--edge)"}),
    badges("plus", cells.slice(squares), cell),
  ];
}

// A number on an edge: slanted, in a box with the edge's colour, so that it does not read as a name.
export function tag({x, y}, [wide, high], text, style, own) {
  const box = {x: x - wide, y: y - high, width: 2 * wide, height: 2 * high, rx: 2};
  return shape("g", {class: "tag"},
    shape("rect", {...box, fill: "var(--paper)"}),
    shape("rect", {...box, fill: colourOf(style), "fill-opacity": own ? 0.25 : 0.06, stroke: colourOf(style)}),
    shape("text", {x, y}, text));
}

// The small picture beside an entry of the legend.
export function sample({look: name, ring}) {
  const middle = [[14, 10]], wide = shapes => shape("svg", {class: "sample", viewBox: "0 0 28 20", "aria-hidden": "true"}, ...shapes);
  if (name === "note") return "";
  if (name in look.badges) return wide([badges(name, middle, 15 / Math.max(look.badges[name].share, 0.7))]);
  if (name === "ports") return wide(gauge(middle[0], {ports: 3, used: 2, excess: 0}, 9));
  if (name === "bounded" || name === "plain") return wide([symbols(name === "plain" ? "circle" : "square", middle, 8, {fill: "var(--ink)"})]);
  if (name === "tag" || !look.pens[name].offsets.length) return wide([tag({x: 14, y: 10}, [11, 8], "#", name === "tag" ? "tree" : name, name !== "tag")]);
  return wide([ring ? rings(middle, name, {badge: 4, dot: 6}) : strokes([[4, 10, 24, 10]], name, 1.7)]);
}
