// Finds room for the texts and signs of a picture. A box is [x, y, half width, half height].

const ruler = document.createElement("canvas").getContext("2d");

export function textWidth(text, size, style) {
  ruler.font = `${style} ${size}px system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

const COVERING = 100, CROSSING = 3;  // what a spot costs for each box that it covers, and each line

// Where on its edge a tag may lie, the best liked first.
const ALONG = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6].map(k => 0.5 + 0.05 * k);
const WAYS = Array.from({length: 16}, (_, k) => (k - 2) * Math.PI / 8).map(turn => [Math.cos(turn), Math.sin(turn)]);

function overlap([x, y, wide, high], box) {
  const across = wide + box[2] - Math.abs(x - box[0]), down = high + box[3] - Math.abs(y - box[1]);
  return across > 0 && down > 0 ? 1 + Math.min(across, down) / 8 : 0;
}

function crosses([x, y, wide, high], [x1, y1, x2, y2]) {
  const dx = x - (x1 + x2) / 2, dy = y - (y1 + y2) / 2, across = (x2 - x1) / 2, down = (y2 - y1) / 2;
  return Math.abs(dx) <= Math.abs(across) + wide && Math.abs(dy) <= Math.abs(down) + high &&
    Math.abs(dx * down - dy * across) <= wide * Math.abs(down) + high * Math.abs(across);
}

// A spot is {x, y, cost}. One that is far from what it labels has a `target` for a line to point to.
function around([x, y], [wide, high], gap, cost, target) {
  const limit = value => Math.max(-1, Math.min(1, 1.5 * value));
  return WAYS.map(([dx, dy]) => ({x: x + dx * gap + limit(dx) * wide, y: y + dy * gap + limit(dy) * high, cost, target}));
}

export class Placer {
  // `lines` are the segments of the picture, and `taken` the boxes of its vertices.
  constructor(width, height, lines, taken) {
    Object.assign(this, {width, height, lines, taken: [...taken], vertices: taken});
  }

  // Take the cheapest of some spots for a box of this half size, and return that spot.
  take(spots, half, extraCost = () => 0) {
    let best = null, least = Infinity;
    spots.forEach((spot, rank) => {
      let cost = spot.cost + 0.01 * rank;
      if (cost >= least) return;
      const box = [spot.x, spot.y, ...half];
      if (spot.x < half[0] || spot.y < half[1] || spot.x > this.width - half[0] || spot.y > this.height - half[1]) cost += 9 * COVERING;
      for (const other of this.taken) cost += COVERING * overlap(box, other);
      for (const line of this.lines) cost += CROSSING * crosses(box, line);
      cost += extraCost(spot);
      if (cost < least) [best, least] = [spot, cost];
    });
    this.taken.push([best.x, best.y, half[0] + 1, half[1] + 1]);
    return best;
  }

  // Beside a vertex whose symbol has this radius, and clearly nearer to it than to any other.
  beside(at, radius, half) {
    const away = ({x, y}, [a, b]) => Math.hypot(x - a, y - b);
    const misleading = spot => (this.vertices.some(other => Math.hypot(at[0] - other[0], at[1] - other[1]) > 1 && away(spot, other) < 1.5 * away(spot, at)) ? 12 : 0);
    return this.take([
      ...around(at, half, radius + 1.5, 0), ...around(at, half, radius + 7, 4), ...around(at, half, radius + 20, 14, at),
    ], half, misleading);
  }

  // On a segment if enough of it then stays in sight; else beside it; else further off.
  along([x1, y1, x2, y2], half) {
    const length = Math.max(Math.hypot(x2 - x1, y2 - y1), 1e-9), [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
    const hidden = 2 * Math.min(half[0] / Math.abs(dx), half[1] / Math.abs(dy));
    const aside = Math.abs(dy) * half[0] + Math.abs(dx) * half[1] + 5, middle = [(x1 + x2) / 2, (y1 + y2) / 2];
    const spot = (t, side, cost) => {
      const [x, y] = [x1 + t * (x2 - x1), y1 + t * (y2 - y1)];
      return {x: x + side * dy, y: y - side * dx, cost, target: side ? [x, y] : null};
    };
    return this.take([
      ...ALONG.map(t => spot(t, 0, hidden < 0.7 * length ? 0 : 8)),
      ...ALONG.slice(0, 7).flatMap(t => [spot(t, aside, 9), spot(t, -aside, 9)]),
      ...[14, 26, 40].flatMap(gap => around(middle, half, gap, gap + 8, middle)),
    ], half);
  }
}
