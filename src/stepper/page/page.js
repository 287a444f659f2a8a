// Everything from a trace goes into the page as text, never as markup. Offsets count bytes of UTF-8.

/**
 * Kind, note, parent, source, then the ranges of the pattern, of a class's member and of the tree, and the last capture.
 * @typedef {[string, number, number, number, number, number, number, number, number, number, number]} Step
 */
/** @typedef {{ isMatch: boolean | null, furthest: number | null, steps: Step[], captures: number[][] }} Attempt */
/** @typedef {{ title: string, text: string, captures: string[] }} Source */
/**
 * @typedef {{ title: string, explanation: string, text: string, trees: [number, number, string][], after: string | null,
 *   sources: Source[], attempts: Attempt[], best: number, isCut: boolean }} Execution
 */
/** @typedef {{ first: number, depth: number, length: number, from: number }} Lane A row of states that follow each other. */

document.addEventListener("DOMContentLoaded", () => {
  const CELL = 30;
  /** Only so many bytes around the step, and so many captures, are shown. */
  const WINDOW = 3000;
  const CAPTURES = 100;

  /** @param {string} id */
  const element = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
  /** @type {{ notes: string[], limit: number }} */
  const settings = JSON.parse(document.querySelector("script.settings")?.textContent ?? "");
  const blocks = document.querySelectorAll("script.execution");
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder("utf-8", { ignoreBOM: true })];

  /** @type {Execution} */
  let execution;
  let bytes = new Uint8Array();
  /** @type {[number, string][]} Where each marker is, with its kind. */
  let markers = [];
  /** @type {Lane[]} */
  let lanes = [];
  /** @type {number[]} */
  let laneOf = [];
  const at = { execution: -1, attempt: -1, step: 0 };
  const attempt = () => execution.attempts[at.attempt];

  /** @param {string} tag @param {(Node | string)[]} children */
  function make(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  /** @param {string} tag @param {Record<string, string | number>} attributes */
  function shape(tag, attributes) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
    return made;
  }

  /** The bytes of the tree from `start` to `end`, with its markers set apart. @param {number} start @param {number} end */
  function treeText(start, end) {
    const parts = new DocumentFragment();
    let [low, high] = [0, markers.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      [low, high] = markers[middle][0] < start ? [middle + 1, high] : [low, middle];
    }
    for (; low < markers.length && markers[low][0] < end; low++) {
      const [offset, kind] = markers[low];
      const marker = make("span", decoder.decode(bytes.subarray(offset, offset + 2)));
      marker.className = "marker";
      if (kind) marker.dataset.kind = kind;
      parts.append(decoder.decode(bytes.subarray(start, offset)), marker);
      start = offset + 2;
    }
    parts.append(decoder.decode(bytes.subarray(start, Math.max(start, end))));
    return parts;
  }

  /** The nearest offset in the tree at which a character starts. @param {number} offset */
  function boundary(offset) {
    offset = Math.max(0, Math.min(bytes.length, offset));
    while ((bytes[offset] & 0xc0) === 0x80) offset--;
    return offset;
  }

  /** Like `treeText`, with an ellipsis in place of what is past `most` bytes. @param {number} start @param {number} end @param {number} most */
  const clipped = (start, end, most) => (end - start > most ? [treeText(start, boundary(start + most)), "…"] : [treeText(start, end)]);

  /** @param {string} id @param {(Node | string)[]} before @param {(Node | string)[]} marked @param {(Node | string)[]} after */
  function highlight(id, before, marked, after) {
    const [pane, mark] = [element(id), make("mark", ...marked)];
    pane.replaceChildren(...before, mark, ...after);
    pane.scrollTop = mark.offsetTop - pane.clientHeight / 2;
  }

  function showStep() {
    const { steps, captures, isMatch } = attempt();
    const [kind, note, , source, from, to, memberFrom, memberTo, start, end, last] = steps[at.step];
    const { title, text } = execution.sources[source];
    const pattern = encoder.encode(text);
    /** @param {number} first @param {number} [limit] */
    const part = (first, limit) => decoder.decode(pattern.subarray(first, limit));
    const member = memberTo ? [part(from, memberFrom), make("u", part(memberFrom, memberTo)), part(memberTo, to)] : [part(from, to)];
    document.body.className = kind;
    highlight("pattern", [part(0, from)], member, [part(to)]);
    const left = boundary(start - WINDOW);
    highlight("tree", [left ? "…" : "", treeText(left, start)], clipped(start, end, WINDOW), clipped(end, bytes.length, WINDOW));

    /** @type {HTMLElement[][]} */
    const rows = [];
    for (let index = last; index >= 0 && rows.length <= CAPTURES; index = captures[index][0]) {
      const [, owner, slot, first, limit] = captures[index];
      const isLeftOut = rows.length === CAPTURES;
      rows.unshift([make("dt", isLeftOut ? "…" : execution.sources[owner].captures[slot]), make("dd", ...(isLeftOut ? [] : clipped(first, limit, 200)))]);
    }
    element("captures").replaceChildren(...rows.flat());
    const outcome = isMatch === null ? "cut" : isMatch ? "matches" : "fails";
    const texts = {
      kind,
      note: settings.notes[note] + (memberTo ? `, by ${part(memberFrom, memberTo)}` : ""),
      source: title === "Self" || title === text ? "Pattern" : `Pattern of ${title}`,
      execution: `Execution ${at.execution + 1} of ${blocks.length}`,
      attempt: `Attempt ${at.attempt + 1} of ${execution.attempts.length}: ${outcome}`,
      step: `Step ${at.step + 1} of ${steps.length}`,
    };
    Object.entries(texts).forEach(([id, own]) => (element(id).textContent = own));
    controls.forEach(([id, , target]) => element(id).toggleAttribute("disabled", !target()));
  }

  /** Each state that does not follow from the one before it starts a lane. */
  function layOut() {
    [lanes, laneOf] = [[], []];
    attempt().steps.forEach(([, , parent], index) => {
      const from = laneOf[parent] ?? 0;
      if (index > 0 && parent === index - 1) lanes[from].length++;
      else lanes.push({ first: index, depth: parent < 0 ? 0 : depthOf(parent) + 1, length: 1, from });
      laneOf.push(lanes.length - 1);
    });
    const width = lanes.reduce((most, lane) => Math.max(most, lane.depth + lane.length), 0);
    Object.assign(element("extent").style, { width: `${(width + 1) * CELL}px`, height: `${(lanes.length + 1) * CELL}px` });
  }

  /** @param {number} step */
  const depthOf = (step) => lanes[laneOf[step]].depth + step - lanes[laneOf[step]].first;

  /** Draws only the states that are in view. */
  function drawStates() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = element("scroller");
    const [left, top] = [Math.floor(scrollLeft / CELL) - 2, Math.floor(scrollTop / CELL) - 2];
    const [right, bottom] = [left + clientWidth / CELL + 3, top + clientHeight / CELL + 3];
    /** @param {number} depth */
    const x = (depth) => (Math.max(left, Math.min(right, depth)) + 1) * CELL - scrollLeft;
    /** @param {number} lane */
    const y = (lane) => (Math.max(top, Math.min(bottom, lane)) + 1) * CELL - scrollTop;
    /** @type {[Set<string>, SVGElement[]]} */
    const [lines, circles] = [new Set(), []];
    for (let index = Math.max(0, top); index < lanes.length; index++) {
      const { first, depth, length, from } = lanes[index];
      if (from > bottom || depth - 1 > right || depth + length < left) continue;
      lines.add(`M${x(Math.max(0, depth - 1))} ${y(from)}V${y(index)}` + (index <= bottom ? `H${x(depth + length - 1)}` : ""));
      for (let own = Math.max(depth, left); index <= bottom && own < Math.min(depth + length, right); own++) {
        const step = first + own - depth;
        const [kind, , , , , , , , start, end] = attempt().steps[step];
        const state = shape("g", { class: kind + (step === at.step ? " current" : ""), "data-step": step, transform: `translate(${x(own)} ${y(index)})` });
        const label = shape("text", {});
        const taken = end - start <= 2 ? decoder.decode(bytes.subarray(start, end)) : "";
        label.textContent = { failure: "×", branch: "?", backtrack: "↩", break: "‖" }[kind] ?? (step === attempt().steps.length - 1 && attempt().isMatch ? "✓" : taken);
        state.append(shape("circle", { r: 11 }), label);
        circles.push(state);
      }
    }
    Object.assign(element("states").style, { width: `${clientWidth}px`, height: `${clientHeight}px` });
    element("states").replaceChildren(shape("path", { d: [...lines].join("") }), ...circles);
  }

  /** @param {number} index */
  function load(index) {
    execution = JSON.parse(blocks[index].textContent ?? "");
    bytes = encoder.encode(execution.text);
    markers = execution.trees.flatMap(([start, end, kind]) => /** @type {[number, string][]} */ ([[start, kind], [end - 2, ""]]));
    markers.sort((a, b) => a[0] - b[0]);
    const isRule = execution.after !== null;
    const isFull = document.querySelector("script.cut") !== null;
    const limit = settings.limit.toLocaleString("en");
    const texts = {
      title: execution.title,
      explanation: execution.explanation,
      after: execution.after ?? "",
      "tree-title": isRule ? "Tree before the rule" : "Tree",
      cut: isFull ? `The recording was cut at its limit of ${limit} steps or 64 MB.` : `This trace was cut at its limit of ${limit} steps.`,
    };
    Object.entries(texts).forEach(([id, own]) => (element(id).textContent = own));
    [element("result").hidden, element("summary").hidden, element("cut").hidden] = [!isRule, isRule, !isFull && !execution.isCut];
  }

  /** @param {Partial<typeof at> | undefined} target Another execution starts at its furthest attempt, and another attempt at its first step. */
  function go(target) {
    if (!target) return;
    const before = { ...at };
    if (target.execution !== undefined) load(target.execution);
    Object.assign(at, { step: 0 }, target.execution === undefined ? {} : { attempt: execution.best }, target);
    if (before.execution !== at.execution || before.attempt !== at.attempt) layOut();
    showStep();
    const scroller = element("scroller");
    const [x, y] = [depthOf(at.step) * CELL, laneOf[at.step] * CELL];
    if (x < scroller.scrollLeft || x + 2 * CELL > scroller.scrollLeft + scroller.clientWidth) scroller.scrollLeft = x - scroller.clientWidth / 2;
    if (y < scroller.scrollTop || y + 2 * CELL > scroller.scrollTop + scroller.clientHeight) scroller.scrollTop = y - scroller.clientHeight / 2;
    drawStates();
  }

  /** @param {keyof typeof at} name @param {number} index @param {number} count */
  const move = (name, index, count) => (index >= 0 && index < count && index !== at[name] ? { [name]: index } : undefined);
  /** @param {number} index */
  const toStep = (index) => move("step", index, attempt().steps.length);

  /** The nearest break point, which may be in another attempt. @param {number} direction */
  function toBreak(direction) {
    for (let own = at.attempt; execution.attempts[own]; own += direction) {
      const { steps } = execution.attempts[own];
      let step = own === at.attempt ? at.step + direction : direction > 0 ? 0 : steps.length - 1;
      for (; step >= 0 && step < steps.length; step += direction) {
        if (steps[step][0] === "break") return { attempt: own, step };
      }
    }
    return undefined;
  }

  function toFurthest() {
    const { isMatch, furthest, steps } = execution.attempts[execution.best];
    return { attempt: execution.best, step: isMatch === false && furthest !== null ? furthest : steps.length - 1 };
  }

  /** @type {[string, string, () => Partial<typeof at> | undefined][]} Each button, with its key and where it leads. */
  const controls = [
    ["forward", "ArrowRight", () => toStep(at.step + 1)],
    ["back", "ArrowLeft", () => toStep(at.step - 1)],
    ["first", "Home", () => toStep(0)],
    ["last", "End", () => toStep(attempt().steps.length - 1)],
    ["next-break", "n", () => toBreak(1)],
    ["previous-break", "p", () => toBreak(-1)],
    ["furthest", "f", toFurthest],
    ["next-attempt", "ArrowDown", () => move("attempt", at.attempt + 1, execution.attempts.length)],
    ["previous-attempt", "ArrowUp", () => move("attempt", at.attempt - 1, execution.attempts.length)],
    ["next-execution", "PageDown", () => move("execution", at.execution + 1, blocks.length)],
    ["previous-execution", "PageUp", () => move("execution", at.execution - 1, blocks.length)],
  ];

  function switchTheme() {
    const { dataset } = document.documentElement;
    const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    dataset.theme = isDark ? "light" : "dark";
  }

  element("theme").onclick = switchTheme;
  if (blocks.length === 0) {
    document.querySelectorAll("nav, main").forEach((part) => part.toggleAttribute("hidden"));
    element("note").textContent = "No matcher or pass with one of the names in TREEREGEX_TRACE was used.";
    return;
  }
  controls.forEach(([id, , target]) => (element(id).onclick = () => go(target())));
  document.onkeydown = (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "t") switchTheme();
    const control = controls.find(([, key]) => key === event.key);
    if (control) event.preventDefault();
    go(control?.[2]());
  };
  element("states").onclick = ({ target }) => {
    const step = target instanceof Element ? target.closest("g")?.dataset.step : undefined;
    if (step) go({ step: Number(step) });
  };
  element("scroller").onscroll = window.onresize = drawStates;
  go({ execution: 0 });
});
