// The client that @hey-api/openapi-ts generates from openapi.yaml, unedited. `npm run lint` compiles it and this
// file strictly, so a result or an event that loses its type fails there.
import * as sdk from "../../build/client";
import { createClient } from "../../build/client/client";
import { expect, test } from "./fixtures";

test("the generated SDK imports tables, runs the job, follows it and asks what if", async ({ server }) => {
  const strict = { client: createClient({ baseUrl: server.url }), throwOnError: true } as const;
  const { data: workbook } = await sdk.getTemplate(strict);
  const { data: imported } = await sdk.importTables({ ...strict, body: { files: [workbook] } });
  expect("network" in imported && imported.network.customers.length).toBeGreaterThan(0);

  const { data: request } = await sdk.getExample({ ...strict, path: { name: "small" } });
  const body = { ...request, labels: { team: "north", year: "2031" } };
  const { data: job } = await sdk.submitJob({ ...strict, body, query: { keep: true } });
  const ofJob = { ...strict, path: { id: job.id } };

  const states: (sdk.JobState | "deleted")[] = [];
  for await (const event of (await sdk.followJob(ofJob)).stream) states.push(event.state);
  expect(states.at(-1)).toBe("succeeded");

  const { data: result } = await sdk.getResult(ofJob);
  expect(result.open).toEqual(["Hub"]);
  const { data: flows } = await sdk.getFlows({ ...ofJob, query: { scenario: 2, center: "Hub" } });
  expect(flows.x.map(({ quantity }) => quantity)).toEqual([160]);
  const { data: table } = await sdk.getResultTable({ ...ofJob, query: { table: "centers" } });
  expect(table.split("\r\n")[1]).toContain("Hub");
  expect((await sdk.getResultWorkbook(ofJob)).data.size).toBeGreaterThan(1000);

  const { data: rerun } = await sdk.rerunJob({
    ...ofJob,
    body: [{ op: "add", path: "/network/centers/id=Hub/status", value: "closed" }],
    query: { include: "result" },
    headers: { Prefer: "wait=240" },
  });
  expect([rerun.parent, rerun.result?.open]).toEqual([job.id, ["North", "South"]]);

  await sdk.updateJob({ ...ofJob, body: { labels: { year: null } } });
  const { data: page } = await sdk.listJobs({ ...strict, query: { label: ["team=north", "year"] } });
  expect(page.jobs.map(({ id }) => id)).toEqual([rerun.id]);

  const { error } = await sdk.submitJob({ client: strict.client, body: { ...request, risk: { lambda: 2 } } });
  expect(error?.errors?.map(({ pointer }) => pointer)).toEqual(["/risk/lambda"]);
});
