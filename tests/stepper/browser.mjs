// Drives the pages that page.rs has written. CHROMIUM names the browser, unless it is `chromium` on the path.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [folder, markup] = process.argv.slice(2);
const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
const args = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
const browser = await chromium.launch({ executablePath, args });
const page = await browser.newPage({ viewport: { width: 1100, height: 800 }, offline: true });
/** @type {string[]} */
const surprises = [];
page.on("pageerror", (error) => surprises.push(error.message));
page.on("dialog", (dialog) => surprises.push(dialog.message()));
page.on("request", (request) => request.isNavigationRequest() || surprises.push(request.url()));

/** @param {string} name */
const open = (name) => page.goto(pathToFileURL(join(folder, name)).href);
/** @param {string} selector */
const text = async (selector) => (await page.textContent(selector)) ?? "";
const place = async () => (await Promise.all(["#execution", "#attempt", "#step"].map(text))).map((own) => own.match(/\d+/)?.[0]).join(" ");

try {
  // Each control, its key, and the execution, attempt and step that it leads to.
  const tour = [
    ["forward", "ArrowRight", "1 2 2"],
    ["next-break", "n", "1 2 9"],
    ["next-break", "n", "1 2 12"],
    ["previous-break", "p", "1 2 9"],
    ["back", "ArrowLeft", "1 2 8"],
    ["last", "End", "1 2 24"],
    ["first", "Home", "1 2 1"],
    ["previous-attempt", "ArrowUp", "1 1 1"],
    ["next-attempt", "ArrowDown", "1 2 1"],
    ["next-execution", "PageDown", "2 1 1"],
    ["previous-execution", "PageUp", "1 3 1"],
    ["furthest", "f", "1 3 16"],
  ];
  for (const byKey of [false, true]) {
    await open("program.html");
    await page.click("#previous-attempt");
    const visited = [];
    for (const [id, key] of tour) {
      await (byKey ? page.keyboard.press(key) : page.click(`#${id}`));
      visited.push(await place());
    }
    assert.deepEqual(visited, tour.map((stop) => stop[2]));
  }

  assert.ok(await page.isDisabled("#forward"));
  await page.click('[data-step="3"]');
  const shown = await Promise.all(["#kind", "#pattern mark", "#pattern u", "#tree mark"].map(text));
  assert.deepEqual(shown, ["forward", "[a-z]", "a-z", "d"]);
  await page.click("#next-break");
  assert.equal(await text("#captures"), "wordcd");
  await page.screenshot({ path: join(folder, "light.png") });

  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await paper();
  await page.emulateMedia({ colorScheme: "dark" });
  const dark = await paper();
  await page.keyboard.press("t");
  assert.ok(dark !== light && (await paper()) === light);
  await page.click("#theme");
  assert.equal(await paper(), dark);

  await page.click("#next-execution");
  assert.deepEqual(await Promise.all(["#tree", "#after"].map(text)), [`(%(%cd1%),(%${markup}%)%)`, `(%(%${markup}%),(%cd1%)%)`]);
  assert.equal(await page.locator("img").count(), 0);
  await page.click("#last");
  await page.screenshot({ path: join(folder, "dark.png") });

  await open("long.html");
  assert.ok((await page.isHidden("#cut")) && Number((await text("#step")).split(" ").pop()) > 100_000);
  await page.click("#last");
  await page.click("#back");
  assert.ok(await page.isVisible("#states .current"));
  assert.ok((await page.locator("body *").count()) < 2000, "only what is in view is drawn");
  await page.click("#furthest");
  await page.screenshot({ path: join(folder, "long.png") });

  await open("cut.html");
  assert.match(await text("#cut"), /cut at its limit of 250,000 steps/);
  await open("nothing.html");
  assert.equal(await text("h1"), "Nothing was recorded");
  assert.deepEqual(surprises, []);
} finally {
  await browser.close();
}
