// ESLint 9, since it also runs on the Node 18 of Debian 12.

import {readFileSync} from "node:fs";
import js from "@eslint/js";
import html from "eslint-plugin-html";
import globals from "globals";

const pathOf = name => `resources/degtree_resources/templates/${name}`;

// An exercise page joins its scripts into one. Each sees what these others declare as `exported`.
const SEES = {
  "board.js": [],
  "moves.js": ["board.js"],
  "homework.js": ["board.js", "moves.js", "controls.js"],
  "practice.js": ["board.js", "moves.js", "controls.js"],
  "controls.js": ["board.js", "moves.js", "homework.js"],
};

function exportedBy(name) {
  const source = readFileSync(new URL(pathOf(name), import.meta.url), "utf8");
  return source.match(/\/\* exported ([^*]*)\*\//)[1].match(/\w+/g);
}

export default [
  js.configs.recommended,
  {
    languageOptions: {ecmaVersion: 2021, sourceType: "script", globals: globals.browser},
    rules: {eqeqeq: "error", "no-var": "error", "prefer-const": "error"},
  },
  {files: [pathOf("player.html")], plugins: {html}},
  ...Object.entries(SEES).map(([name, others]) => ({
    files: [pathOf(name)],
    languageOptions: {
      globals: Object.fromEntries(others.flatMap(exportedBy).map(one => [one, "readonly"])),
    },
  })),
];
