// For tests/bench/dashboard.py: node draw-time.js URL RUNS [SCREENSHOT]
// Prints as JSON, for each run, the milliseconds from opening a job's link with an empty cache until it is painted.
import { chromium } from "@playwright/test";
import { launchOptions } from "./browser.js";

const [url = "", runs = "1", screenshot] = process.argv.slice(2);

/** Runs in the page, and marks the first frame that has the flows, the charts and any outline. */
function markWhenDrawn() {
  const needed = [".flows .flow", "canvas[width]", ".land, .tiers"];
  if (needed.every((selector) => document.querySelector(selector))) {
    requestAnimationFrame(() => (document.body.dataset.drawn = String(performance.now())));
  } else {
    requestAnimationFrame(markWhenDrawn);
  }
}

const browser = await chromium.launch(launchOptions);
const times = [];
for (let run = 0; run < Number(runs); run++) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 1100 } });
  await page.addInitScript(markWhenDrawn);
  await page.goto(url);
  times.push(Number(await page.locator("body[data-drawn]").getAttribute("data-drawn")));
  if (screenshot && run === 0) await page.screenshot({ path: screenshot, fullPage: true });
  await page.close();
}
await browser.close();
console.log(JSON.stringify(times));
