const version = eval("1 + 1"); // Outside a function: left alone.

function load(code) {
  console.log("about to eval(code)");
  return eval /* trusted? */ (code);
}

const twice = (code) => [eval(code), window.eval(code)];
