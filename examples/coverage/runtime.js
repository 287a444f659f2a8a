/**
 * Notes that a statement or branch has run. At exit the numbers go into a file.
 * @param {number} number
 * @param {unknown[]} test the value of a test, if it is one. When that is false, the next number counts.
 * @returns {unknown} that value, and otherwise `true`
 */
// eslint-disable-next-line no-unused-vars
function __coverage(number, ...test) {
  const own = /** @type {typeof __coverage & { hits?: Record<number, true> }} */ (__coverage);
  if (!own.hits) {
    const hits = (own.hits = {});
    const node = globalThis.process;
    node.on("exit", () => {
      const fs = typeof require === "function" ? require("node:fs") : node.getBuiltinModule("node:fs");
      fs.appendFileSync(node.env.COVERAGE_HITS ?? "coverage.hits", `FILE_KEY ${globalThis.Object.keys(hits).join(" ")}\n`);
    });
  }
  const value = test.length > 0 ? test[0] : true;
  own.hits[value ? number : number + 1] = true;
  return value;
}
