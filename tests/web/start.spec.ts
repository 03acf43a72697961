import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { button, expect, expectStatus, figure, openCenters, test } from "./fixtures";
import { jsonFile, small } from "./requests";
import { root } from "./server";

function smallTables() {
  const folder = join(root, "examples/small");
  return readdirSync(folder).map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));
}

async function drop(page: Page, files: { name: string; text: string }[]) {
  await expect(button(page, /Two towns/)).toBeVisible();
  const dataTransfer = await page.evaluateHandle((dropped) => {
    const transfer = new DataTransfer();
    // eslint-disable-next-line no-restricted-globals -- This runs in the browser.
    for (const { name, text } of dropped) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.getByText("Drop your network here").dispatchEvent("drop", { dataTransfer });
}

async function dropFolder(page: Page, folder: string) {
  await expect(button(page, /Two towns|Save the matching/)).toBeVisible();
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await session.send("Input.dispatchDragEvent", { type, x: 600, y: 300, data });
}

test("an example is solved under the trust and risk that were set", async ({ page, server, inspect }) => {
  await page.goto("/");
  await expect(button(page, /Shanghai/)).toBeVisible();
  await inspect("start");
  await button(page, /Two towns/).click();
  await expect(
    page.getByRole("radiogroup", { name: "Caution" }).getByRole("radio", { checked: true }),
  ).toHaveCount(0);
  await expect(page.getByText("Up to 20% of the probability")).toBeVisible();
  await page.getByRole("radio", { name: /^Fully/ }).check();
  await page.getByLabel("What counts as risk").selectOption("cvar");
  await page.getByLabel("Confidence").fill("0.8");
  await page.getByRole("slider").fill("0.99");
  await expect(page.getByText("99% on its average profit and 1% on its risk")).toBeVisible();
  await expectStatus(page, /^1 supplier · 3 centers · 2 customers · 9 lanes · 3 scenarios$/);
  await inspect("editor");
  await button(page, "Find the best plan").click();

  await expect(openCenters(page)).toHaveText(["North", "South"]);
  await expect(figure(page, "Expected profit")).toHaveText("310");
  const { settings } = await server.result(page.url().split("/").at(-1) ?? "");
  expect(settings).toMatchObject({
    ambiguity: { type: "nominal" },
    risk: { measure: "cvar", lambda: 0.99, alpha: 0.8 },
  });
});

test("faults appear beside their fields, and go as they are mended", async ({ page, inspect }) => {
  const request = small();
  Object.assign(request.network.centers[1] ?? {}, { capacity: -5 });
  Object.assign(request.network, {
    prize: 3,
    outbound: {
      cost: [
        [1, 4],
        [4, "one"],
        [2, 2],
      ],
    },
  });
  await page.goto("/");
  await page.getByLabel("Choose files").setInputFiles(jsonFile({ ...request, risk: { lambda: 7 } }));

  const field = (name: string) => page.getByRole("textbox", { name, exact: true });
  const mends = {
    "Center South › capacity": "100",
    "Outbound cost, South to Seaport": "1",
    "Weight on profit (λ)": "1",
  };
  await expect(page.getByRole("alert")).toContainText("4 faults to mend");
  await inspect("editor-faults");
  await button(page, "Center South › capacity").click();
  await expect(field("Center South › capacity")).toBeFocused();
  for (const [name, value] of Object.entries(mends)) {
    await expect(field(name)).toHaveAttribute("aria-invalid", "true");
    await expect(field(name)).toHaveAccessibleDescription(/\w+/);
    await field(name).fill(value);
    await field(name).press("Enter");
  }
  await expect(page.getByRole("alert")).toContainText("1 fault to mend");
  await button(page, "Leave it out").click();
  await expect(page.getByRole("alert")).toBeHidden();

  await field("Budget").fill("1,500");
  await field("Budget").press("Enter");
  await expect(field("Budget")).toHaveAttribute("aria-invalid", "true");
  await field("Budget").fill("1500");
  await field("Budget").press("Enter");
  await expect(page.getByRole("alert")).toBeHidden();
  await button(page, "Find the best plan").click();
  await expect(figure(page, "Worst-case profit")).toHaveText("204");
});

test("JSON that cannot be read is refused, and UTF-16 is read", async ({ page, provoked, inspect }) => {
  provoked.push(/400.*v1\/validate/);
  await page.goto("/");
  const chooser = page.getByLabel("Choose files");
  await chooser.setInputFiles(jsonFile('{\n  "network": {\n    "price": 10,,\n  }\n}'));
  await expect(page.locator(".faulty")).toContainText('"price": 10,,');
  await inspect("json-fault");
  await chooser.setInputFiles(jsonFile('{"name": "a", "name": "b"}'));
  await expect(page.getByRole("alert")).toContainText(/twice/);
  await chooser.setInputFiles({
    ...jsonFile(""),
    buffer: Buffer.from(`\ufeff${JSON.stringify({ ...small(), name: "Köln" })}`, "utf16le"),
  });
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Köln");
});

test("dropped CSV files show a fault in its cell, and a dropped folder solves", async ({ page, inspect }) => {
  await page.goto("/");
  await drop(
    page,
    smallTables().map(({ name, text }) => ({ name, text: text.replace("South,95", "South,ninety") })),
  );
  const row = page.getByRole("table", { name: "centers.csv" }).getByRole("row", { name: /South/ });
  await expect(row.locator(".faulty")).toHaveText(/^ninety .*number/);
  await inspect("csv-fault");

  await dropFolder(page, join(root, "examples/small"));
  await button(page, "Find the best plan").click();
  await expect(figure(page, "Worst-case profit")).toHaveText("204");
});

test("the template workbook solves, and a fault in it is shown in its cell", async ({ page }) => {
  await page.goto("/");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Workbook template").click(),
  ]);
  const workbook = {
    name: "network.xlsx",
    mimeType: "application/zip",
    buffer: readFileSync(await download.path()),
  };

  const parts = Object.entries(unzipSync(workbook.buffer)).map(([name, bytes]) => {
    const text = strFromU8(bytes);
    return [
      name,
      strToU8(
        name.includes("worksheets/")
          ? text.replace(/(<c r="[A-Z]\d+"(?: s="\d+")?><v>)[\d.]+/, "$1-77")
          : text,
      ),
    ] as const;
  });
  await page
    .getByLabel("Choose files")
    .setInputFiles({ ...workbook, buffer: Buffer.from(zipSync(Object.fromEntries(parts))) });
  await expect(
    page.getByRole("table", { name: "network.xlsx, sheet demand_history" }).locator(".faulty"),
  ).toHaveText(/^-77 /);

  await page.getByLabel("Choose files").setInputFiles(workbook);
  await button(page, "Find the best plan").click();
  await expect(figure(page, "Gap to the best possible")).toHaveText("Optimal");
});

test("a request with no name takes that of its file or folder", async ({ page }, testInfo) => {
  await page.goto("/");
  await page
    .getByLabel("Choose files")
    .setInputFiles({ ...jsonFile({ network: small().network }), name: "Plan 2.0.json" });
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Plan 2.0");
  await button(page, "Choose other data").click();

  const folder = testInfo.outputPath("Europe");
  mkdirSync(folder);
  for (const { name, text } of smallTables())
    writeFileSync(join(folder, name), text.replace(/^name,.*\n/m, ""));
  await dropFolder(page, folder);
  await button(page, "Find the best plan").click();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Europe");
});
