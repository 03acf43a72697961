import { readFileSync } from "node:fs";
import type { Request } from "../../server/web/src/api/types";
import { button, column, expect, expectChart, figure, openCenters, region, test } from "./fixtures";
import { example, national, small } from "./requests";

test("a result leads with its figures, and its flows follow the scenario", async ({
  page,
  server,
  inspect,
}) => {
  await page.goto(`/#/jobs/${await server.solve(small())}`);
  await expect(openCenters(page)).toHaveText(["Hub"]);
  await expect(figure(page, "Worst-case profit")).toHaveText("204");
  await expect(figure(page, "Expected profit")).toHaveText("300");
  await expect(figure(page, "Gap to the best possible")).toHaveText("Optimal");
  await expectChart(page, "reference against worst case");
  await expectChart(page, "load of each open center");

  const width = async (flow: string) =>
    Number(await page.locator(".flow", { hasText: flow }).getAttribute("stroke-width"));
  expect(await width("Plant to Hub: 100")).toBeCloseTo(2 * (await width("Hub to Seaport: 50")));
  await page.getByLabel("Scenario", { exact: true }).selectOption({ label: "busy · profit 540" });
  await expect(button(page, "Hub: open, ships 160")).toBeVisible();

  await page.getByRole("link", { name: "Tables" }).click();
  await expect(column(page, "Outbound flows", 3)).toHaveText(["80", "80"]);
  await button(page, "Profit").click();
  await expect(column(page, "Scenarios", 2)).toHaveText(["540", "300", "60"]);
  await button(page, "Profit").click();
  await expect(column(page, "Scenarios", 2)).toHaveText(["60", "300", "540"]);

  await button(page, "Download").click();
  await inspect("downloads");
  const downloads = {
    Workbook: /^PK/,
    Summary: /204/,
    Centers: /Hub/,
    Flows: /Hub,Seaport,80/,
    "Outcome of": /busy/,
    Result: /"beta"/,
    Request: /"network"/,
    "Scenarios as": /"ambiguity"/,
  };
  for (const [label, content] of Object.entries(downloads)) {
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      button(page.getByRole("dialog"), new RegExp(`^${label}`)).click(),
    ]);
    expect(readFileSync(await download.path(), "latin1"), label).toMatch(content);
  }
  await page.keyboard.press("Escape");

  await page.getByRole("link", { name: "Search" }).click();
  await expectChart(page, "The best objective over time");
  await expect(figure(page, "Trust in the scenarios")).toHaveText("The odds may be off");
  await expect(figure(page, "Radius")).toHaveText("0.2");
  await expect(figure(page, "What counts as risk")).toHaveText("Squared shortfall (semi-variance)");
  await expect(figure(page, "Proof")).toHaveText("Proved the plan best (integer programming)");
  await inspect("search");
});

test("a network with no coordinates is drawn in three tiers", async ({ page, server, inspect }) => {
  const open = ["J3", "J5", "J7", "J9", "J12", "J14", "J17", "J20", "J23", "J26", "J28", "J30"];
  const request = {
    ...example("shanghai"),
    uncertainty: { generate: { count: 60, cost_stddev: 0.06 } },
    plan: { open },
  };
  await page.goto(`/#/jobs/${await server.solve(request)}`);
  await expect(page.locator(".headings text")).toHaveText(["Suppliers", "Centers", "Customers"]);
  await expect(page.locator(".labels text")).toHaveCount(4 + open.length + 10);
  await expect(page.getByRole("group", { name: "Closed centers" }).getByRole("button")).toHaveCount(
    30 - open.length,
  );
  await expect(page.getByRole("note").first()).toContainText(/robust/);
  await expect(region(page, "Network")).toContainText("Every real scenario earns more");
  await expect(region(page, "Network")).toContainText(
    /\d+ open centers? (is|are) idle here, but used in other/,
  );
  await inspect("tiers");
  await page.getByLabel("Scenario", { exact: true }).selectOption("0");
  await expect(region(page, "Network")).not.toContainText("Every real scenario");
});

test("a network with coordinates is drawn on a map that zooms", async ({ page, server, inspect }) => {
  const id = await server.solve(national());
  const { flows } = await server.result(id);
  await page.goto(`/#/jobs/${id}`);
  await expect(page.locator(".land")).toBeVisible();
  await expect(page.locator(".flows .flow")).toHaveCount((flows?.x.length ?? 0) + (flows?.y.length ?? 0));
  await expectChart(page, "reference against worst case");
  await inspect("map");
  await expect(page.locator(".scale")).toHaveText("500 km");
  await button(page, "Zoom in").click();
  await button(page, "Zoom in").click();
  await expect(page.locator(".scale")).toHaveText("100 km");

  await page.getByRole("link", { name: "Tables" }).click();
  await inspect("tables");
  await page.getByLabel("Search Outbound flows").fill("new york");
  await expect(column(page, "Outbound flows", 2)).toHaveText(["New York"]);
});

test("the map suits a country on the date line", async ({ page, server }) => {
  const request: Request = {
    network: {
      centers: [{ id: "Viti Levu", fixed_cost: 1, lat: -17.8, lon: 178 }],
      customers: [
        { id: "Vanua Levu", demand: 1, lat: -16.6, lon: 179.2 },
        { id: "Lakeba", demand: 1, lat: -18.2, lon: -178.8 },
      ],
      outbound: { cost_per_km: 1 },
    },
  };
  await page.goto(`/#/jobs/${await server.solve(request)}`);
  await expect(page.locator(".land")).toBeVisible();
  const across = await page
    .locator(".site")
    .evaluateAll((sites) => sites.map((site) => (site as SVGGElement).transform.baseVal.getItem(0).matrix.e));
  const [vanuaLevu = 0, lakeba = 0, vitiLevu = 0] = across;
  expect((lakeba - vitiLevu) / (vanuaLevu - vitiLevu)).toBeCloseTo(3.2 / 1.2, 1);
  const onLand = await page.locator(".site.center").evaluate((site: SVGGElement) => {
    const { e, f } = site.transform.baseVal.getItem(0).matrix;
    return document.querySelector<SVGPathElement>(".land")?.isPointInFill(new DOMPoint(e, f));
  });
  expect(onLand).toBe(true);
});

test("an infeasible job shows its explanation, and a copy can be mended", async ({
  page,
  server,
  inspect,
}) => {
  const request = small();
  request.network.budget = 96;
  request.network.centers[2] = { id: "Hub", fixed_cost: 100, capacity: 200, status: "closed" };
  request.network.centers[1] = { id: "South", fixed_cost: 95, capacity: 100, status: "closed" };
  const id = await server.solve(request);
  await page.goto(`/#/jobs/${id}`);
  await expect(page.getByRole("alert")).toContainText("No plan is feasible");
  await expect(page.getByRole("note").first()).toContainText(
    (await server.result(id)).infeasibility?.remedy ?? "a remedy",
    { ignoreCase: true },
  );
  await expect(figure(page, "Falls furthest short in")).toHaveText("busy");
  await expect(figure(region(page, "What stands in the way"), "Units short")).toHaveText("60");
  await inspect("infeasible");

  await button(page, "Edit a copy").click();
  await page.getByLabel("Shortage cost").fill("1");
  await button(page, "Find the best plan").click();
  await expect(openCenters(page)).toHaveText(["North"]);
});

test("a shortfall names its scenario only among several, and is listed as having no plan", async ({
  page,
  server,
}) => {
  const network = { ...small().network, suppliers: [{ id: "Plant", capacity: 70 }] };
  await page.goto(`/#/jobs/${await server.solve({ network })}`);
  await expect(figure(page, "Units short")).toHaveText("30");
  await expect(figure(page, "Falls furthest short in")).toBeHidden();

  const uncertainty = { scenarios: [{}, { demand: [10, 10] }] };
  await page.goto(`/#/jobs/${await server.solve({ network, uncertainty })}`);
  await expect(figure(page, "Falls furthest short in")).toHaveText("Scenario 0");
  await server.solve({ ...small(), plan: { open: ["Hub"] } });
  await page.getByRole("link", { name: "Jobs" }).click();
  await expect(column(page, "Jobs", 5)).toHaveText(["1", "No plan", "No plan"]);
});

test("a proof's tolerance is not shown as a gap", async ({ page, server }) => {
  await page.goto(`/#/jobs/${await server.solve(example("national"))}`);
  await expect(page.getByText("Proved, with a gap of 0%")).toBeVisible();
});

test("a gap is shown only while it says something of the plan", async ({ page, server }) => {
  const id = await server.solve(small());
  const result = await server.result(id);
  const showWithGap = async (gap: number) => {
    const json = {
      ...result,
      status: "feasible",
      stop_reason: "converged",
      gap,
      lower_bound: -204 * (1 + gap),
    };
    await page.route(`**/v1/jobs/${id}/result`, (route) => route.fulfill({ json }));
    await page.goto(`/#/compare/${id}/${id}`);
  };

  await showWithGap(0.05);
  await expect(region(page, "After")).toContainText("proved within 5% of the best");
  await page.goto(`/#/jobs/${id}/search`);
  await expect(figure(page, "Gap to the best possible")).toHaveText("At most 5%");

  await showWithGap(0.242);
  await expect(region(page, "After")).toContainText("the best found, not proved optimal");
  await page.goto(`/#/jobs/${id}/search`);
  await expect(figure(page, "Gap to the best possible")).toHaveText("Not proved");
  await expect(figure(page, "Lower bound")).toContainText("too loose");
  await expect(page.getByRole("main")).not.toContainText("24.2%");
});
