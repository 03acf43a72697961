// What the service knows of a job, beside what its solver found.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { keepJob } from "../api/client";
import { hasEnded, type Job } from "../api/types";
import { useAction } from "../lib/async";
import { duration, moment } from "../lib/format";
import { links } from "../lib/route";
import { ErrorNotice } from "../ui/blocks";
import { secondsRun, StateBadge } from "./state";

export function labelsOf({ labels }: Job): string {
  return Object.entries(labels)
    .map(([name, value]) => `${name}=${value}`)
    .join(", ");
}

/** Of a job that has ended, whose events no longer come. */
function Expiry({ ended }: { ended: Job }): VNode | null {
  const [job, setJob] = useState(ended);
  const { run, error } = useAction();
  if (!job.keep && job.expires_at === null) return null;
  return (
    <>
      <label class="check hint">
        <input
          type="checkbox"
          checked={job.keep}
          onClick={(event) => {
            event.preventDefault();
            run(async () => setJob(await keepJob(job.id, !job.keep)));
          }}
        />
        Keep this job{job.expires_at !== null && `, or it expires ${moment(job.expires_at)}`}
      </label>
      <ErrorNotice error={error} />
    </>
  );
}

export function JobFacts({ job }: { job: Job }): VNode {
  const ran = hasEnded(job) ? secondsRun(job) : undefined;
  return (
    <>
      <p class="hint">
        <StateBadge state={job.state} /> Submitted {moment(job.created_at)}
        {ran !== undefined && <span class="unbroken"> · ran for {duration(ran)}</span>}
        {job.attempts > 1 && <span class="unbroken"> · attempt {job.attempts}</span>}
        {job.parent !== null && (
          <span class="unbroken">
            {" "}
            · a rerun of <a href={links.job(job.parent)}>an earlier job</a>
          </span>
        )}
        {labelsOf(job) && ` · ${labelsOf(job)}`}
      </p>
      {hasEnded(job) && <Expiry key={job.id} ended={job} />}
    </>
  );
}
