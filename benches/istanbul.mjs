// Prints the file at the given path with istanbul's counters. A run of it leaves them in `istanbul.json`.

import { readFileSync } from "node:fs";
import { createInstrumenter } from "istanbul-lib-instrument";

const path = process.argv[2];
const save = `require("node:fs").writeFileSync("istanbul.json", JSON.stringify(Object.values(__coverage__)[0]))`;
console.log(createInstrumenter().instrumentSync(readFileSync(path, "utf8"), path));
console.log(`;process.on("exit", () => ${save});`);
