// ESLint 9, since it also runs on the Node 18 of Debian 12.

import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: {ecmaVersion: 2021, sourceType: "module", globals: globals.browser},
    rules: {eqeqeq: "error", "no-var": "error", "prefer-const": "error"},
  },
];
