// What Python worked out for this page, and the small helpers that every script uses.

export const byId = id => document.getElementById(id);
export const page = JSON.parse(byId("data").textContent);

// A value that occurs more than once is stored once, and stands elsewhere as its index in `shared`.
export const {look, shared, words} = page;

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const element = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(byId("namespace").namespaceURI, tag), attributes, children);

// Fill the fields of a sentence, such as {edge}. One pass, since a field's text may hold braces.
export const fill = (template, fields) => template.replace(/\{(\w+)\}/g, (whole, name) => fields[name] ?? whole);

// A screen reader says a live region again whenever its text is set, so set it only on a change.
export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

// A button that is really disabled would drop the keyboard's focus.
export const enable = (id, on) => byId(id).setAttribute("aria-disabled", !on);

export const inNotebook = Boolean(window.frameElement?.classList.contains("degtree-player"));
