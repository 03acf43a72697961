import type { VNode } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import { listJobs } from "../api/client";
import { hasEnded, type Job, type JobState } from "../api/types";
import { useLoad } from "../lib/async";
import { amount, duration, moment } from "../lib/format";
import { go, links, useTitle } from "../lib/route";
import { Wording } from "../lib/wording";
import { Empty, ErrorNotice, Loading } from "../ui/blocks";
import { Choice } from "../ui/choice";
import { type Column, Table } from "../ui/table";
import { labelsOf } from "./job-facts";
import { nameOf, secondsRun, StateBadge, stateNames } from "./state";

const pageSize = 50;

type Filter = JobState | "all";
const filters = Object.entries({ all: "All", ...stateNames }).map(([value, label]) => ({
  value: value as Filter,
  label,
}));

function openCount({ progress }: Job): number | undefined {
  return (progress?.headline ?? progress)?.open?.length;
}

function headlineOf({ progress }: Job): VNode | string {
  if (!progress?.headline) return "–";
  const { goal, labels, expected_profit, saving } = progress.headline;
  const { noun, outcome, money, perPeriod } = new Wording(goal === "profit", labels);
  return (
    <>
      <span class="hint">{noun}</span> {outcome(expected_profit)}
      <span class="hint">{perPeriod}</span>
      {saving !== null && saving > 0 && <div class="good small">{money(saving)} better than today</div>}
    </>
  );
}

export function JobList(): VNode {
  useTitle("Jobs");
  /** `cursors` has one for each page after the first, up to the one on show. */
  const [{ filter, cursors }, setView] = useState<{ filter: Filter; cursors: string[] }>({
    filter: "all",
    cursors: [],
  });
  const [picked, setPicked] = useState<Job[]>([]);
  const cursor = cursors.at(-1);
  const {
    value: page,
    error,
    pending,
    retry,
  } = useLoad(
    useCallback(
      (signal) => listJobs({ state: filter === "all" ? undefined : filter, limit: pageSize, cursor }, signal),
      [filter, cursor],
    ),
  );
  const busy = page?.jobs.some((job) => !hasEnded(job));
  useEffect(() => {
    const timer = pending ? undefined : setTimeout(retry, busy ? 1000 : 5000);
    return () => clearTimeout(timer);
  });

  const isPicked = (job: Job): boolean => picked.some(({ id }) => id === job.id);
  const pick = (job: Job): void =>
    setPicked(isPicked(job) ? picked.filter(({ id }) => id !== job.id) : [...picked.slice(-1), job]);
  const [older, newer] = [...picked].sort((a, b) => a.created_at.localeCompare(b.created_at));
  const columns: Column<Job>[] = [
    {
      title: "Job",
      value: nameOf,
      show: (job) => (
        <span class="check">
          <input
            type="checkbox"
            aria-label={`Compare ${nameOf(job)}`}
            checked={isPicked(job)}
            onChange={() => pick(job)}
          />
          <a href={links.job(job.id)}>{nameOf(job)}</a>
          {labelsOf(job) && <span class="hint small">{labelsOf(job)}</span>}
        </span>
      ),
    },
    {
      title: "State",
      value: (job) => stateNames[job.state],
      show: (job) => (
        <>
          <StateBadge state={job.state} />
          {job.queue_position !== null && <span class="hint"> no. {job.queue_position}</span>}
        </>
      ),
    },
    {
      title: "Submitted",
      value: (job) => job.created_at,
      show: (job) => <time dateTime={job.created_at}>{moment(job.created_at)}</time>,
    },
    { title: "Run time", value: secondsRun, format: duration },
    {
      title: "Open centers",
      value: openCount,
      format: amount,
      show: (job) =>
        job.state === "succeeded" && openCount(job) === undefined ? "No plan" : amount(openCount(job)),
    },
    {
      title: "Expected cost or profit",
      value: (job) => job.progress?.headline?.expected_profit,
      format: amount,
      show: headlineOf,
    },
  ];
  const next = page?.next_cursor;
  const noJobs = page?.jobs.length === 0 && filter === "all" && !cursor;

  return (
    <>
      <div class="heading">
        <h1>Jobs</h1>
        <a class="button primary" href={links.start}>
          New plan
        </a>
      </div>
      <ErrorNotice error={error} retry={retry} />
      {!page && !error && <Loading what="Loading the jobs" />}
      {noJobs && (
        <Empty title="No jobs yet">
          <p>Each plan that you ask for is kept here, with a link to share.</p>
          <a class="button" href={links.start}>
            Start with an example
          </a>
        </Empty>
      )}
      {page && !noJobs && (
        <div class="card">
          <header>
            <Choice
              label="State"
              options={filters}
              value={filter}
              onChange={(chosen) => setView({ filter: chosen, cursors: [] })}
            />
            <button
              type="button"
              disabled={!newer}
              onClick={() => older && newer && go(links.compare(older.id, newer.id))}
            >
              {newer ? "Compare the two" : "Tick two to compare"}
            </button>
          </header>
          <Table
            label="Jobs"
            columns={columns}
            rows={page.jobs}
            rowKey={(job) => job.id}
            pageSize={pageSize}
            empty="No job is in this state."
          />
          {(cursor ?? next) && (
            <div class="pager">
              <button
                type="button"
                disabled={!cursor}
                onClick={() => setView({ filter, cursors: cursors.slice(0, -1) })}
              >
                Newer
              </button>
              <button
                type="button"
                disabled={!next}
                onClick={() => next && next !== cursor && setView({ filter, cursors: [...cursors, next] })}
              >
                Older
              </button>
            </div>
          )}
        </div>
      )}
    </>
  );
}
