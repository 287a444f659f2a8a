// @ts-check
// Prints what each function of the lodash at the given path gives for pairs of sample values.

import { createRequire } from "node:module";
import { inspect } from "node:util";

/** @type {Record<string, unknown>} */
const lodash = createRequire(import.meta.url)(process.argv[2]);

/** Their results depend on chance, the clock or the library's own text. */
const skipped = /^(random|sample.*|shuffle|now|defer|delay|runInContext|noConflict|mixin|template|templateSettings)$/;

/** @returns {unknown[]} fresh values, because some functions change their arguments */
const samples = () => [
  undefined,
  0,
  3,
  -2.5,
  "",
  "a.b",
  " Héllo <b>World-x ",
  [3, 1, 2, 1],
  [[1, [2]], ["a", 0]],
  [{ a: 2, b: "x" }, { a: 1 }],
  { a: { b: 1 }, c: [2] },
  (/** @type {unknown} */ value) => Number(value) > 1,
];

/** @type {(result: unknown) => string} */
const show = (result) => (typeof result === "function" ? "function" : inspect(result, { depth: 4, breakLength: Infinity }));

for (const [name, callee] of Object.entries(lodash)) {
  if (typeof callee !== "function" || skipped.test(name)) continue;
  for (const first of samples().keys()) {
    for (const second of samples().keys()) {
      try {
        const result = callee(samples()[first], samples()[second]);
        console.log(name, first, second, result instanceof Error ? result.name : show(result));
      } catch (error) {
        console.log(name, first, second, error instanceof Error ? error.name : error);
      }
    }
  }
}
