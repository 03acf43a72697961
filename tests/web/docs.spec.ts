import { button, expect, test } from "./fixtures";

test("/docs shows the spec and tries a route", async ({ page, inspect }) => {
  await page.goto("/docs");
  await expect(page.getByText("Submit a job")).toBeVisible();
  await page.getByText("List the examples").click();
  await button(page, "Try it out").click();
  await button(page, "Execute").click();
  await expect(page.locator(".live-responses-table")).toContainText("Two towns, three sites");
  await inspect("docs");
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("html")).toHaveClass("dark-mode");
  await inspect("docs-dark");
});

test("the licences of what is bundled are served", async ({ request }) => {
  const text = await (await request.get("/assets/licenses.txt")).text();
  for (const name of ["chart.js", "d3-geo", "preact", "swagger-ui-dist", "world-atlas"])
    expect(text).toContain(`\n${name} `);
  expect(text).toContain("Natural Earth");
  expect(text).toContain("Permission is hereby granted");
});
