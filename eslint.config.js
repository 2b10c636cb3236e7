import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/", "test-results/"] },
  js.configs.recommended,
  { files: ["www/**", "examples/**"], languageOptions: { globals: globals.browser } },
  { files: ["scripts/**", "tests/**", "*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
