// Input for the linter. A comment that starts with `!` names the findings on its line.

if (a = b) f(); // ! no-cond-assign
if ((a = b)) f();
while (a += 1) f(); // ! no-cond-assign
do f(); while (a = g()); // ! no-cond-assign
for (let i = 0; a = g(); ) f(); // ! no-cond-assign
for (a = 0; (a = g()); a = 1) f();
x = (a = b) ? 1 : 2; // ! no-cond-assign
x = ((a = b)) ? 1 : 2;
if (f(a = b) === c) f();

console.log(1); // ! no-console
(console)["warn"](console?.x); // ! no-console no-console
f(console, a.console.log, "console.log");
function local(console) { console.log(1); }
{ const { console } = a; console.log(1); }
try { f(); } catch (console) { console.log(1); }

if (1) f(); // ! no-constant-condition
if ((`a${b}`)) f(); // ! no-constant-condition
if (`${b}`) f();
if (typeof a) f(); // ! no-constant-condition
if (typeof a === "b") f();
if (a || "b") f(); // ! no-constant-condition
if (a || "") f();
if (0 && a) f(); // ! no-constant-condition
if (a && void b) f(); // ! no-constant-condition
if ([a]) f(); // ! no-constant-condition
if ([a] + 1) f();
if (a, -1 < 2) f(); // ! no-constant-condition
if ("a" in {}) f();
if (!new A()) f(); // ! no-constant-condition
x = undefined ? 1 : 2; // ! no-constant-condition
while (true) f();
while (1) f(); // ! no-constant-condition
do f(); while (true); // ! no-constant-condition
for (;;) f();
for (; true; ) f(); // ! no-constant-condition
function* endless() { while (1) yield; }
function* inner() { while (1) f(function* () { yield; }); } // ! no-constant-condition

x = /a\x1f/; // ! no-control-regex
x = /[\u0000-\u0020]/; // ! no-control-regex
x = /\u{1f}/u; // ! no-control-regex
x = [/\u{1f}/, /\\x1f/, /\x20\n\t/, "\x1f"];
x = new RegExp("\\x00"); // ! no-control-regex
x = RegExp("a\n", "g"); // ! no-control-regex
x = [RegExp("\\n"), RegExp(a, "\n"), RegExp("\\\\x00")];

function twice(a, b, a, a) {} // ! no-dupe-args
x = function (a, a, b, b) {}; // ! no-dupe-args no-dupe-args
function once(a, { a: b, c = a }, [d] = a, ...e) {}

x = { a: 1, "a": 2 }; // ! no-dupe-keys
x = { 1: 1, 1.0: 2, [`1`]: 3 }; // ! no-dupe-keys no-dupe-keys
x = { a, /* b */ a() {}, }; // ! no-dupe-keys
x = { get a() {}, set a(b) {}, get: 1, set() {}, ...a, [a]: 1, b: { a: 1 } };
x = { get a() {}, a: 1 }; // ! no-dupe-keys
x = { async *a() {}, a: 1 }; // ! no-dupe-keys
x = { __proto__: a, ["__proto__"]: b };
({ a: b, a: c } = x);

switch (a) { case b + 1: case 2: default: case (b+1): } // ! no-duplicate-case
switch (a) { case "a": case 'a': case "a ": switch (b) { case "a": } }

if (a) {} else { } // ! no-empty no-empty
try { /* why */ } catch {} finally { f(); } // ! no-empty
switch (a) {} // ! no-empty
x = [() => {}, function () {}, {}, class { static {} m() {} }];

x = /a[]/; // ! no-empty-character-class
x = /[a][]b/g; // ! no-empty-character-class
x = [/[^]/, /\[]/, /[[]/, /[\]]/, /[a[]/, "[]"];

if (!!a) f(); // ! no-extra-boolean-cast
while ((Boolean(a))) f(); // ! no-extra-boolean-cast
x = !!!a; // ! no-extra-boolean-cast
x = new Boolean(!(!a)); // ! no-extra-boolean-cast
x = Boolean(a) ? 1 : 2; // ! no-extra-boolean-cast
x = [!!a, Boolean(a), b ? !!a : c, !new Boolean(a)];
if (!!a && b) f();
