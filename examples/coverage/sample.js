#!/usr/bin/env node
// Input for the coverage example. A comment that starts with `!` names what does not run on its line.
"use strict";

const assert = require("node:assert");

function sign(n) {
  if (n > 0) return 1;
  else if (n < 0) // ! branch
    return -1;
  return 0; // ! statement
}

function size(n) {
  switch (n) {
    case 0: // ! branch
    case 1: return "small"; // ! branch statement
    case 2:
    default: return n > 9 ? "large" : "middling"; // ! branch
  }
}

const unused = (n) => n * 2; // ! statement
const named = function () { return this; };

class Counter {
  count = 0;
  add(values) {
    rows: for (const row of values)
      for (let i = 0; i < row.length; i++) {
        if (row[i] < 0) continue rows
        this.count += row[i]
      }
    for (const key in {}) delete this[key]; // ! branch statement
    while (this.count > 100) this.count--; // ! branch statement
    do this.count++; while (this.count < 5)
    return this;
  }
}

try {
  assert.deepEqual([sign(3), sign(-3), size(2), unused.name, named.name], [1, -1, "middling", "unused", "named"]);
  assert.deepEqual([named(), new Counter().add([[1, -1, 5], [2]]).count], [undefined, 5]);
} catch (error) {
  throw error; // ! statement
}
