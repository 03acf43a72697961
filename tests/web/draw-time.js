// For tests/bench/dashboard.py: node draw-time.js URL RUNS [SCREENSHOT]
// Prints as JSON, for each run, the seconds from opening a job's link with an empty cache until it is painted,
// and the processor time of the page's main thread.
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
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  await page.addInitScript(markWhenDrawn);
  await page.goto(url);
  const elapsed = Number(await page.locator("body[data-drawn]").getAttribute("data-drawn")) / 1000;
  const { metrics } = await session.send("Performance.getMetrics");
  times.push({ elapsed, processor: metrics.find(({ name }) => name === "ThreadTime")?.value });
  if (screenshot && run === 0) await page.screenshot({ path: screenshot, fullPage: true });
  await page.close();
}
await browser.close();
console.log(JSON.stringify(times));
