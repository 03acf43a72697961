// A client generated from openapi.yaml. `npm run lint` checks every call and member here against the spec.
import { expect, test } from "./fixtures";

test("the generated client drives a job from example to deletion", async ({ server: { client } }) => {
  const { data: request } = await client.GET("/v1/examples/{name}", { params: { path: { name: "small" } } });
  if (!request) throw new Error("The example is missing.");
  expect((await client.POST("/v1/validate", { body: request })).data).toMatchObject({
    valid: true,
    size: { centers: 3 },
  });

  const submit = () =>
    client.POST("/v1/jobs", { body: request, params: { header: { "Idempotency-Key": "first" } } });
  const { data: job, response } = await submit();
  if (!job) throw new Error("The job was refused.");
  expect(response.status).toBe(202);
  expect((await submit()).data?.id).toBe(job.id);

  const path = { id: job.id };
  const header = { Prefer: "wait=240" };
  expect((await client.GET("/v1/jobs/{id}", { params: { path, header } })).data?.state).toBe("succeeded");
  const { data: result } = await client.GET("/v1/jobs/{id}/result", { params: { path } });
  expect(result?.open).toEqual(["Hub"]);
  expect(result?.worst_case_profit).toBeCloseTo(204);

  const { data: flows } = await client.GET("/v1/jobs/{id}/flows", {
    params: { path, query: { scenario: 2 } },
  });
  expect(flows).toMatchObject({ id: "busy", x: [{ from: "Plant", to: "Hub", quantity: 160 }] });

  const { data: rerun } = await client.POST("/v1/jobs/{id}/rerun", {
    params: { path, header, query: { include: "result" } },
    body: [{ op: "add", path: "/network/centers/2/status", value: "closed" }],
  });
  expect(rerun?.result?.open).toEqual(["North", "South"]);

  expect((await client.DELETE("/v1/jobs/{id}", { params: { path } })).response.status).toBe(204);
  expect((await client.GET("/v1/jobs")).data?.jobs.map(({ id }) => id)).toEqual([rerun?.id]);

  const { error } = await client.POST("/v1/jobs", { body: { ...request, risk: { lambda: 2 } } });
  expect(error?.errors?.map(({ pointer }) => pointer)).toEqual(["/risk/lambda"]);
});
