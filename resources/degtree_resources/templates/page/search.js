// The search tree of branch and bound. It grows with the run, and each node leads to its step.

import {byId, element, shape} from "./data.js";
import {colourOf} from "./shapes.js";

const ACROSS = 84, DOWN = 92, HALF_HEIGHT = 27;

const centreOf = ({column, depth}) => [(column + 0.5) * ACROSS, depth * DOWN + HALF_HEIGHT + 4];

// `nodes` are in the order of the search. Those that come after the frame at `position` are open.
export function showSearch(nodes, best, position, go) {
  byId("search").hidden = !nodes;
  if (!nodes) return;
  const shown = nodes.filter(({parent}) => parent === null || nodes[parent].frame <= position);
  const [width, height] = [0, 1].map(axis => Math.max(...nodes.map(node => centreOf(node)[axis])) + [ACROSS / 2, HALF_HEIGHT + 4][axis]);
  const lines = shown.filter(({parent}) => parent !== null).flatMap(node => {
    const [[x1, top], [x2, bottom]] = [nodes[node.parent], node].map(centreOf), [y1, y2] = [top + HALF_HEIGHT, bottom - HALF_HEIGHT];
    return [
      shape("path", {d: `M${x1} ${y1}L${x2} ${y2}`, stroke: colourOf(node.forced ? "focus" : "banned"), class: node.forced ? "" : "dashed"}),
      shape("text", {x: x1 + 0.8 * (x2 - x1), y: (y1 + y2) / 2 + 2}, node.branch),
    ];
  });
  const focused = document.activeElement.dataset.frame;
  const buttons = shown.map(node => {
    const [x, y] = centreOf(node), known = node.frame <= position;
    const texts = known ? [node.title, element("b", {}, node.bound), node.outcome] : [node.title, node.waiting];
    const button = element("button", {"data-frame": node.frame, class: known ? node.outcome : ""}, ...texts.map(text => element("span", {}, text)));
    if (node.frame === position) button.setAttribute("aria-current", "step");
    Object.assign(button.style, {left: `${x}px`, top: `${y}px`});
    button.onclick = () => go(node.frame);
    return button;
  });
  byId("best").textContent = best;
  byId("nodes").replaceChildren(element("div", {}, shape("svg", {width, height, "aria-hidden": "true"}, ...lines), ...buttons));
  buttons.find(button => button.dataset.frame === focused)?.focus({preventScroll: true});
  const latest = shown.filter(node => node.frame <= position).pop();
  if (latest) byId("nodes").scrollTo(centreOf(latest)[0] - byId("nodes").clientWidth / 2, centreOf(latest)[1] - byId("nodes").clientHeight / 2);
}
