// How a job stands, in words.
import type { VNode } from "preact";
import { ApiError } from "../api/problem";
import type { Job, JobState } from "../api/types";
import { links } from "../lib/route";
import { Empty, ErrorNotice, Loading } from "../ui/blocks";
import type { Watched } from "./use-job";

export const stateNames: Record<JobState, string> = {
  queued: "Queued",
  running: "Running",
  succeeded: "Finished",
  failed: "Failed",
  cancelled: "Stopped",
};

export function StateBadge({ state }: { state: JobState }): VNode {
  return <span class={`badge ${state}`}>{stateNames[state]}</span>;
}

export function nameOf(job: Job): string {
  return job.name || `Job ${job.id.slice(-6)}`;
}

export function secondsRun({ started_at, finished_at, progress }: Job): number | undefined {
  if (started_at === null) return undefined;
  return finished_at === null ? progress?.seconds : (Date.parse(finished_at) - Date.parse(started_at)) / 1000;
}

/** What to show in place of a job that has not arrived. */
export function Unavailable({ watched: { error, offline, retry } }: { watched: Watched }): VNode {
  if (error instanceof ApiError && error.status === 404) {
    return (
      <Empty title="There is no such job">
        <p>It may have been deleted, have expired, or belong to another API key.</p>
        <a class="button" href={links.jobs}>
          See all jobs
        </a>
      </Empty>
    );
  }
  if (error) return <ErrorNotice error={error} retry={retry} />;
  return <Loading what={offline ? "The server does not answer. Trying again" : "Loading"} />;
}
