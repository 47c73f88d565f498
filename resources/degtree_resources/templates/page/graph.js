// Edges are pairs of vertex numbers, the lower one first.

export const edge = (u, v) => (u < v ? [u, v] : [v, u]);
export const keyOf = link => edge(...link).join("-");
export const same = (one, other) => Boolean(one && other) && keyOf(one) === keyOf(other);
export const without = (edges, link) => edges.filter(other => !same(other, link));
export const neighbours = (edges, v) => edges.filter(link => link.includes(v)).map(([a, b]) => a + b - v);

export function degrees(edges, count) {
  const degree = new Array(count).fill(0);
  for (const link of edges) for (const v of link) degree[v]++;
  return degree;
}

export function componentOf(edges, v) {
  const component = new Set([v]);
  for (const u of component) neighbours(edges, u).forEach(w => component.add(w));
  return component;
}

// The layer that shades the smaller of the two components at the ends of `link`.
export function smallerComponent(edges, link) {
  const [component] = link.map(v => componentOf(edges, v)).sort((one, other) => one.size - other.size);
  return {style: "component", edges: edges.filter(([v]) => component.has(v)), vertices: [...component]};
}
