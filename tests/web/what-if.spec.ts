import { button, column, expect, expectChart, figure, region, test } from "./fixtures";
import { small } from "./requests";

test("closing a center reruns from the plan, and shows what changed", async ({ page, server, inspect }) => {
  await page.goto(`/#/jobs/${await server.solve(small())}`);
  await expect(button(page, "Rerun and compare")).toBeDisabled();
  await button(page, /^Hub: open/).click();
  await page.getByRole("radio", { name: "Force closed" }).check();
  await inspect("what-if");
  await button(page, "Rerun and compare").click();

  const changed = region(page, "What changed");
  await expect(changed).toContainText("Center Hub › status: Solver decides → Force closed");
  await expect(changed.getByRole("listitem")).toHaveText(["Opens North", "Opens South", "Closes Hub"]);
  await expect(page.getByRole("row", { name: "Worst-case profit" }).getByRole("cell")).toHaveText([
    "204",
    "190",
    "−14",
  ]);
  await expect(page.getByRole("row", { name: "Expected profit" }).getByRole("cell")).toHaveText([
    "300",
    "310",
    "+10",
  ]);
  await inspect("compare");
  const { settings } = await server.result(page.url().split("/").at(-1) ?? "");
  expect(settings?.solver.initial_plans).toEqual([["Hub"]]);

  await page.getByRole("link", { name: "Jobs" }).click();
  await expect(column(page, "Jobs", 1)).toHaveText([
    "Two towns, three sites — Hub closed",
    "Two towns, three sites",
  ]);
  const studies = page.getByRole("checkbox", { name: /^(?!Keep this job)/ });
  for (const box of await studies.all()) await box.check();
  await button(page, "Compare the two").click();
  await expect(changed).toContainText("Closes Hub");
});

test("a what-if can open a center and change the model of a given plan", async ({
  page,
  server,
  inspect,
}) => {
  await page.goto(`/#/jobs/${await server.solve({ ...small(), plan: { open: ["Hub"] } })}`);
  await button(page, "North").click();
  await page.getByRole("radio", { name: "Force open" }).check();
  await button(page, "Change the caution").click();
  await page.getByRole("radio", { name: /^Fully/ }).check();
  await inspect("what-if-model");
  await button(page, "Done").click();
  await button(page, "Rerun and compare").click();
  await expect(region(page, "What changed")).toContainText(
    "Trust in the scenarios: The odds may be off → Fully",
  );
  await expect(region(page, "After")).toContainText("2 centers, expected profit 310, proved optimal");
});

test("every study is asked for and plotted", async ({ page, server, inspect }) => {
  const demands = [20, 35, 50, 50, 65, 80, 25, 45, 55, 75, 30, 70];
  const uncertainty = { scenarios: demands.map((demand) => ({ demand: [demand, demand] })) };
  const request = {
    ...small(),
    uncertainty,
    ambiguity: { type: "total_variation", radius: 0.02 },
    risk: { measure: "semi_deviation", lambda: 0.9 },
  } as const;
  await page.goto(`/#/jobs/${await server.solve(request)}/studies`);
  await expect(button(page, "Run the studies")).toBeDisabled();
  const studies = page.getByRole("checkbox", { name: /^(?!Keep this job)/ });
  for (const box of await studies.all()) await box.check();
  await button(page, "Run the studies").click();

  for (const chart of [
    "profit against risk",
    "Profit by weight",
    "profit of each plan",
    "out of sample",
    "Profit by radius",
    "Score by radius",
  ]) {
    await expectChart(page, chart);
  }
  await expect(column(page, "Plans by weight on profit (λ)", 1)).toHaveCount(9);
  await expect(region(page, "Profit and risk frontier")).toContainText("Closes Hub");
  await expect(figure(page, "Price of robustness")).toHaveText("0");
  await expect(column(page, "Out-of-sample results", 1)).toHaveText(["Chosen", "The average only"]);
  await expect(column(page, "Next best plans", 1).first()).toContainText("Opens Hub");
  await expect(column(page, "Closures", 1)).toHaveText([/^North/, /^South/]);
  await expect(region(page, "Scenario reduction")).toContainText("North, South");
  await inspect("studies");
});
