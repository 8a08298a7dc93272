// Uses the page of page.jpl and 2,000 more lines as a person would: node page.mjs PAGE
import assert from "node:assert/strict";
import { withPage } from "./browser.mjs";

// These run in the page, and look only at what is on the screen.
const middleOf = (pane, line, word) => {
  const row = document.querySelector(`.view[aria-label="${pane}"] .row[data-number="${line}"]`);
  const box = [...row.children].find((it) => it.textContent === word).getBoundingClientRect();
  return { x: box.left + box.width / 2, y: box.top + box.height / 2 };
};
const visibleText = (pane, selector) => {
  const view = document.querySelector(`.view[aria-label="${pane}"]`);
  const { top, bottom } = view.getBoundingClientRect();
  const isVisible = (it) => it.getBoundingClientRect().top >= top && it.getBoundingClientRect().top < bottom;
  return [...view.querySelectorAll(selector)].filter(isVisible).map((it) => it.textContent).join("\n");
};
const brightness = () => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]);

await withPage(process.argv[2], async ({ ask, hover, click, press, prefer }) => {
  const lit = (pane) => ask(visibleText, pane, ".lit");
  const current = (pane) => ask(visibleText, pane, ".current");

  // Source text stays text, and is highlighted.
  assert.equal(await ask(() => window.escaped ?? document.querySelector("img, b")), null);
  assert.equal(await ask(() => document.getElementById("title").textContent), "<img src=x>.jpl");
  assert.match(await ask(visibleText, "source", ".comment"), /^# <\/script><script>/);
  assert.match(await ask(visibleText, "source", ".string"), /<b>bold\?<\/b>/);
  assert.match(await ask(visibleText, "source", ".keyword"), /^fun\nreturn/);

  // Pointing at a line lights what it became, and a value shows its type.
  await hover(await ask(middleOf, "source", 3, "width"));
  assert.match(await lit("japl-resolved"), /multiply width/);
  assert.match(await lit("nif-c"), /\(mul \(f 64\)/);
  assert.match(await lit("C"), /width\w* \* \w*height/);
  assert.equal(await ask(() => document.querySelector("#tip:not([hidden])").textContent), "float");

  // A symbol leads to its definition, and a key leads back.
  await click(await ask(middleOf, "source", 5, "area"));
  assert.match(await current("source"), /^fun area/);
  await press("Backspace");
  assert.match(await current("source"), /^print/);

  // The far end of the program is reached, in both directions, with few rows in the document.
  await press("End", "ArrowUp", "ArrowUp", "ArrowUp");
  assert.equal(await current("source"), "    return x + 499;");
  assert.match(await lit("C"), /499/);
  await press("ArrowRight", "/", ..."add x", "Enter", "Escape", "/", ..."f250", "Escape");
  assert.match(await lit("source"), /f250/);
  assert.ok((await ask(() => document.querySelectorAll(".row").length)) < 500);

  // Every stage has a pane, which opens at the same place.
  assert.equal(await lit("japl-parsed"), "");
  await press("[");
  assert.match(await lit("japl-parsed"), /f250/);

  await press("]", "End", "b", "Enter");
  assert.match(await current("japl-resolved"), /:f499/);

  // The theme follows the system until it is switched.
  await prefer("dark");
  assert.ok((await ask(brightness)) < 64);
  await press("t");
  assert.ok((await ask(brightness)) > 192);
});
