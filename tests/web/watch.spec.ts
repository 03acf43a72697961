import { button, column, expect, expectChart, expectStatus, figure, openCenters, test } from "./fixtures";
import { endless, example, small } from "./requests";

test.use({ settings: { DEPOTWISE_WORKERS: "1", DEPOTWISE_JOBS_MAX_ATTEMPTS: "1" } });

test("the list follows jobs, a queued one is stopped, and a running one keeps its best", async ({
  page,
  server,
  inspect,
}) => {
  await page.goto("/#/jobs");
  await expect(page.getByText("No jobs yet")).toBeVisible();
  await inspect("jobs-empty");
  await server.solve(small());
  const running = await server.submit(endless());
  await server.submit({ ...small(), name: "Waiting" });
  await expect(column(page, "Jobs", 2)).toHaveText(["Queued no. 1", "Running", "Finished"]);
  await inspect("jobs");
  await page.getByRole("radio", { name: "Queued" }).check();
  await expect(column(page, "Jobs", 1)).toHaveText(["Waiting"]);

  await page.getByRole("link", { name: "Waiting" }).click();
  await expectStatus(page, "Waiting for a free worker");
  await button(page, "Stop").click();
  await expect(page.getByText("The job was stopped before it began")).toBeVisible();
  await inspect("stopped-early");
  await button(page, "Delete").click();
  await button(page, "Delete the job").click();
  await expect(column(page, "Jobs", 1)).toHaveText(["Endless", "Two towns, three sites"]);

  await page.getByRole("link", { name: "Endless" }).click();
  await expectChart(page, "The best objective over time");
  await button(page, "Stop and keep the best").click();
  await expect(page.getByText("Stopped early, with the best plan so far")).toBeVisible();
  await expect(openCenters(page)).toHaveText((await server.result(running)).open ?? ["a plan"]);
});

test("the time moves on while the solver is silent", async ({ page, server }) => {
  const id = await server.submit(endless());
  await page.goto(`/#/jobs/${id}`);
  await expect(button(page, "Stop and keep the best")).toBeVisible();
  server.signalSolvers("SIGSTOP");
  const lead = async () => {
    const shown = parseFloat(await figure(page, "Time").innerText());
    const { data: job } = await server.client.GET("/v1/jobs/{id}", { params: { path: { id } } });
    return shown - (job?.progress?.seconds ?? Infinity);
  };
  await expect.poll(lead).toBeGreaterThan(2);
  server.signalSolvers("SIGCONT");
});

test("a proof's bound is drawn while it runs", async ({ page, server, inspect }) => {
  const request = example("shanghai");
  // Under semi-variance a proof over 30 centers has a bound at once, and is far from done when the test ends.
  const id = await server.submit({
    ...request,
    uncertainty: { generate: { count: 20, cost_stddev: 0.06 } },
    ambiguity: { type: "nominal" },
    risk: { lambda: 0.5 },
    solver: { method: "exact", threads: 1, generations: 2, time_limit_seconds: 300 },
  });
  await page.goto(`/#/jobs/${id}`);
  await expectChart(page, "and its lower bound");
  await expect(page.getByText("The bound is still loose")).toBeVisible();
  await expect(figure(page, "Gap to the best possible")).toHaveText("Not proved");
  await inspect("running");
});

test("a watched job outlives a restart of the server", async ({ page, server, provoked, inspect }) => {
  provoked.push(/net::ERR_.*\/(events|request)/);
  await page.route("**/request", (route) => route.abort(), { times: 1 });
  const lost = page.waitForEvent("requestfailed");
  await page.goto(`/#/jobs/${await server.submit(endless())}`);
  await lost;
  await expect(button(page, "Stop and keep the best")).toBeVisible();
  await server.kill();
  await expect(page.getByText("The server does not answer")).toBeVisible();
  await inspect("offline");
  await server.start();
  await expect(page.getByText("The server does not answer")).toBeHidden();
  await button(page, /^Stop/).click();
  await expect(page.getByText("Stopped", { exact: true })).toBeVisible();
});

test("a failed job gives its reason, and a missing one says so", async ({
  page,
  server,
  provoked,
  inspect,
}) => {
  provoked.push(/404.*\/events/);
  await page.goto(`/#/jobs/${await server.submit(endless())}`);
  await expect(button(page, "Stop and keep the best")).toBeVisible();
  server.signalSolvers("SIGKILL");
  await expect(page.getByRole("alert")).toContainText(/The job failed.*solver/i);
  await inspect("failed");

  await page.goto("/#/jobs/missing");
  await expect(page.getByText("There is no such job")).toBeVisible();
  await inspect("no-such-job");
});

test("a solver that will not stop still leaves its plan", async ({ page, server, inspect }) => {
  await page.goto(`/#/jobs/${await server.submit(endless())}`);
  await expect(button(page, "Stop and keep the best")).toBeVisible();
  server.signalSolvers("SIGSTOP");
  await button(page, "Stop and keep the best").click();
  await expect(page.getByRole("note")).toContainText("Report incomplete");
  await expect(openCenters(page).first()).toHaveText(/^J\d+$/);
  await inspect("no-report");
  const plan = await openCenters(page).allInnerTexts();
  await button(page, "Work out its profits and flows").click();
  await expect(figure(page, "Demand served")).toHaveText("100%");
  await expect(openCenters(page)).toHaveText(plan);
});

test("a rerun shows its labels and its parent, which can be kept from expiring", async ({
  page,
  server,
  inspect,
}) => {
  const id = await server.solve({ ...small(), labels: { team: "<north>" } });
  const { data: rerun } = await server.client.POST("/v1/jobs/{id}/rerun", { params: { path: { id } } });
  await page.goto(`/#/jobs/${String(rerun?.id)}`);
  await expect(page.getByText("team=<north>")).toBeVisible();
  await page.getByRole("link", { name: "an earlier job" }).click();
  await expect(page.getByRole("link", { name: "an earlier job" })).toBeHidden();
  await page.getByRole("checkbox", { name: /Keep this job, or it expires/ }).click();
  await expect(page.getByRole("checkbox", { name: "Keep this job", exact: true })).toBeChecked();
  await inspect("kept");
  expect((await server.client.GET("/v1/jobs/{id}", { params: { path: { id } } })).data?.keep).toBe(true);
});

test.describe("with no room for another stream", () => {
  test.use({ settings: { DEPOTWISE_WORKERS: "0", DEPOTWISE_LIMITS_CONNECTIONS: "16" } });

  test("an EventSource still hears the end of its job", async ({ page, server }) => {
    const id = await server.submit(small());
    const url = `${server.url}/v1/jobs/${id}/events`;
    await page.goto("/healthz");
    const others = await Promise.all(Array.from({ length: 12 }, () => fetch(url)));
    const turnedAway = page.waitForResponse(url);
    const heard = page.evaluate(
      (events) =>
        new Promise((hear) => {
          const source = new EventSource(events);
          source.addEventListener("done", () => hear("done"));
          source.addEventListener("error", () => source.readyState === source.CLOSED && hear("given up"));
        }),
      url,
    );
    await turnedAway;
    await server.client.POST("/v1/jobs/{id}/cancel", { params: { path: { id } } });
    await Promise.all(others.map((other) => other.text()));
    expect(await heard).toBe("done");
  });
});
