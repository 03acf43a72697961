// Every call that the dashboard makes, checked against openapi.yaml by the compiler. A refusal throws ApiError.
import createClient from "openapi-fetch";
import { pause } from "../lib/async";
import { apiKey, keyRefused } from "./key";
import { ApiError } from "./problem";
import type { operations, paths } from "./schema";
import type { Example, Flows, Job, JobPage, Patch, Request, Result, Review, Validation } from "./types";

async function send(request: globalThis.Request): Promise<Response> {
  const key = apiKey.value;
  if (key !== null) request.headers.set("Authorization", `Bearer ${key}`);
  const response = await fetch(request).catch((error: unknown) => {
    throw request.signal.aborted ? error : ApiError.unreachable();
  });
  if (response.status === 401 && key === apiKey.value) keyRefused.set(true);
  if (!response.ok) throw await ApiError.from(response);
  return response;
}

const client = createClient<paths>({ baseUrl: new URL(".", location.href).href, fetch: send });

/** `send` has thrown for any answer but a success, so the data is there. */
async function body<T>(call: Promise<{ data?: T }>): Promise<T> {
  return (await call).data as T;
}

type Query<Operation extends keyof operations> = NonNullable<operations[Operation]["parameters"]["query"]>;

/** Makes a job, and tries again if the answer is lost. The Idempotency-Key ensures that there is only one. */
async function makeJob(
  post: (header: { "Idempotency-Key": string }) => Promise<{ data?: Job }>,
): Promise<Job> {
  const header = { "Idempotency-Key": crypto.getRandomValues(new Uint32Array(4)).join("-") };
  for (let attempt = 1; ; attempt++) {
    try {
      return await body(post(header));
    } catch (error) {
      if (attempt === 3 || !(error instanceof ApiError && error.transient)) throw error;
      await pause(attempt * 500);
    }
  }
}

export function submitJob(request: Request): Promise<Job> {
  return makeJob((header) => client.POST("/v1/jobs", { params: { header }, body: request }));
}

export function rerunJob(id: string, patch: Patch): Promise<Job> {
  return makeJob((header) =>
    client.POST("/v1/jobs/{id}/rerun", { params: { path: { id }, header }, body: patch }),
  );
}

export function listJobs(query: Query<"listJobs">, signal: AbortSignal): Promise<JobPage> {
  return body(client.GET("/v1/jobs", { params: { query }, signal }));
}

export function openEvents(id: string, signal: AbortSignal): Promise<Response["body"]> {
  return body(client.GET("/v1/jobs/{id}/events", { params: { path: { id } }, parseAs: "stream", signal }));
}

export function cancelJob(id: string): Promise<Job> {
  return body(client.POST("/v1/jobs/{id}/cancel", { params: { path: { id } } }));
}

export function keepJob(id: string, keep: boolean): Promise<Job> {
  return body(client.PATCH("/v1/jobs/{id}", { params: { path: { id } }, body: { keep } }));
}

export async function deleteJob(id: string): Promise<void> {
  await client.DELETE("/v1/jobs/{id}", { params: { path: { id } } });
}

export function getRequest(id: string, signal?: AbortSignal): Promise<Request> {
  return body(client.GET("/v1/jobs/{id}/request", { params: { path: { id } }, signal }));
}

export function getResult(id: string, signal: AbortSignal): Promise<Result> {
  return body(client.GET("/v1/jobs/{id}/result", { params: { path: { id } }, signal }));
}

export type FlowsQuery = Query<"getFlows">;

export function getFlows(id: string, query: FlowsQuery, signal: AbortSignal): Promise<Flows> {
  const params = { path: { id }, query };
  return body(client.GET("/v1/jobs/{id}/flows", { params, signal }));
}

export async function listExamples(signal: AbortSignal): Promise<Example[]> {
  return (await body(client.GET("/v1/examples", { signal }))).examples;
}

export function getExample(name: string): Promise<Request> {
  return body(client.GET("/v1/examples/{name}", { params: { path: { name } } }));
}

/** Checks anything that is meant to be a request. A file goes byte for byte, so that the server sees its faults. */
export function validate(request: unknown, signal?: AbortSignal): Promise<Validation> {
  const bodySerializer = (): BodyInit => (request instanceof Blob ? request : JSON.stringify(request));
  return body(client.POST("/v1/validate", { body: request as Request, bodySerializer, signal }));
}

/** Reads tables, and says how. A matching is one more of the files, whose name ends in .json. */
export function reviewTables(files: readonly File[]): Promise<Review> {
  const form = new FormData();
  for (const file of files) form.append("files", file, file.name);
  const params = { query: { include: "matching" as const } };
  return body(client.POST("/v1/import", { params, body: {}, bodySerializer: () => form })) as Promise<Review>;
}

/** Files are fetched rather than linked to, as a link could not carry the API key. */
export const files = {
  template: (): Promise<Blob> => body(client.GET("/v1/import/template", { parseAs: "blob" })),
  request: (id: string): Promise<Blob> =>
    body(client.GET("/v1/jobs/{id}/request", { params: { path: { id } }, parseAs: "blob" })),
  scenarios: (id: string): Promise<Blob> =>
    body(client.GET("/v1/jobs/{id}/scenarios", { params: { path: { id } }, parseAs: "blob" })),
  result: (id: string, route: "result" | "result.xlsx" | "result.html"): Promise<Blob> =>
    body(client.GET(`/v1/jobs/{id}/${route}`, { params: { path: { id } }, parseAs: "blob" })),
  table: (id: string, table: Query<"getResultTable">["table"]): Promise<Blob> =>
    body(
      client.GET("/v1/jobs/{id}/result.csv", { params: { path: { id }, query: { table } }, parseAs: "blob" }),
    ),
  flows: (id: string, query: Query<"getFlowsTable">): Promise<Blob> =>
    body(client.GET("/v1/jobs/{id}/flows.csv", { params: { path: { id }, query }, parseAs: "blob" })),
};
