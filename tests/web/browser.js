// How the tests and the benchmark start Chromium: the one on PATH, or $CHROMIUM.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

// The headless shell is the same engine with no window around it, and opens pages much sooner.
const names = ["chromium-headless-shell", "chromium", "chromium-browser"];
const folders = (process.env.PATH ?? "").split(delimiter);
const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");

/** @type {import("@playwright/test").LaunchOptions} */
export const launchOptions = {
  executablePath,
  // No name resolves, so a request for anything outside is recorded but goes nowhere.
  args: ["--disable-gpu", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
};
