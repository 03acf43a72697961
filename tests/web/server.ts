// `depotwise serve` on a free loopback port, and a client for it that is generated from openapi.yaml.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import createClient from "openapi-fetch";
import type { paths } from "../../server/web/src/api/schema";
import type { Request } from "../../server/web/src/api/types";

export const root = fileURLToPath(new URL("../..", import.meta.url));
const program = resolve(process.env.DEPOTWISE ?? join(root, "build/depotwise"));

/** Runs a command of the program, and returns what it printed. */
export async function runProgram(...args: string[]) {
  return (await promisify(execFile)(program, args, { maxBuffer: 1 << 26 })).stdout;
}

export class Server {
  url = "";
  key: string | undefined;
  private process: ChildProcess | undefined;

  constructor(
    private readonly folder: string,
    private readonly settings: Record<string, string>,
  ) {}

  /** Signals the solvers that this server has started. */
  signalSolvers(signal: NodeJS.Signals) {
    const tasks = `/proc/${String(this.process?.pid)}/task`;
    const children = readdirSync(tasks).flatMap(
      (task) => readFileSync(`${tasks}/${task}/children`, "utf8").match(/\d+/g) ?? [],
    );
    for (const child of children) process.kill(Number(child), signal);
  }

  get client() {
    return createClient<paths>({
      baseUrl: this.url,
      headers: this.key ? { Authorization: `Bearer ${this.key}` } : {},
    });
  }

  /** After `kill`, it comes back on the same port and store. */
  async start() {
    const port = this.url ? new URL(this.url).port : "0";
    const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("DEPOTWISE_"));
    const child = spawn(program, ["serve", "--port", port, "--store", join(this.folder, "jobs.db")], {
      env: { ...Object.fromEntries(inherited), ...this.settings },
    });
    this.process = child;
    this.url = await new Promise((listening, failed) => {
      let output = "";
      child.stderr.on("data", (chunk) => (output += String(chunk)));
      child.stdout.on("data", (chunk) => {
        const url = /listening on (http:\/\/\S+:\d+)\s/.exec((output += String(chunk)))?.[1];
        if (url) listening(url);
      });
      child.on("error", failed).on("exit", () => failed(new Error(`The server ended:\n${output}`)));
    });
  }

  async kill() {
    if (this.process?.kill("SIGKILL")) await once(this.process, "exit");
  }

  async submit(request: Request, header: { Prefer?: string } = {}) {
    const { data, error } = await this.client.POST("/v1/jobs", { body: request, params: { header } });
    if (!data) throw new Error(JSON.stringify(error));
    return data.id;
  }

  async result(id: string) {
    const { data, error } = await this.client.GET("/v1/jobs/{id}/result", {
      params: { path: { id }, header: { Prefer: "wait=240" } },
    });
    if (!data) throw new Error(JSON.stringify(error));
    return data;
  }

  /** Returns the id of a job that has ended. */
  solve(request: Request) {
    return this.submit(request, { Prefer: "wait=240" });
  }
}
