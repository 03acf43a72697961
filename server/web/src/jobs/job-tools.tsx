// What can be done with any job: share it, download it, edit a copy and delete it.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { deleteJob, files, getRequest } from "../api/client";
import { hasEnded, hasReport, type Job } from "../api/types";
import { useAction } from "../lib/async";
import { saveFile } from "../lib/browser";
import { go, links } from "../lib/route";
import { openDraft } from "../start/draft";
import { ErrorNotice } from "../ui/blocks";
import { Dialog } from "../ui/dialog";
import { Icon } from "../ui/icon";
import { nameOf } from "./state";
import type { Outcome } from "./use-job";

export function ShareButton(): VNode {
  const [shared, setShared] = useState<"copied" | "shown">();
  const share = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(location.href);
      setShared("copied");
      setTimeout(() => setShared(undefined), 2000);
    } catch {
      setShared("shown"); // There is no clipboard without HTTPS, or without the user's leave.
    }
  };
  return (
    <>
      <button type="button" aria-live="polite" onClick={() => void share()}>
        <Icon name={shared === "copied" ? "check" : "link"} /> {shared === "copied" ? "Copied" : "Copy link"}
      </button>
      {shared === "shown" && (
        <Dialog title="Link to this page" onClose={() => setShared(undefined)}>
          <input
            type="text"
            readOnly
            aria-label="Link"
            value={location.href}
            onFocus={(event) => event.currentTarget.select()}
          />
          <div class="tools">
            <button type="button" onClick={() => setShared(undefined)}>
              Close
            </button>
          </div>
        </Dialog>
      )}
    </>
  );
}

interface Props {
  job: Job;
  outcome: Outcome | undefined;
  scenario: number | undefined;
}

type Offer = [label: string, file: string, load: () => Promise<Blob>];

function offersOf({ job: { id }, outcome, scenario }: Props): Offer[] {
  const result = outcome?.result;
  const plan = outcome?.paper && "recommended";
  const tables: Offer[] = [
    ["Workbook with every table", "result.xlsx", () => files.result(id, "result.xlsx")],
    ["Summary", "summary.csv", () => files.table(id, plan ?? "summary")],
    ["Centers", "centers.csv", () => files.table(id, plan ? "recommended_centers" : "centers")],
    [
      scenario === undefined ? "Flows in the mean scenario" : "Flows in the chosen scenario",
      `flows-${scenario ?? "mean"}.csv`,
      () => files.flows(id, { scenario, plan }),
    ],
    [
      "Outcome of each scenario",
      "scenarios.csv",
      () => files.table(id, plan ? "recommended_scenarios" : "scenarios"),
    ],
  ];
  const whole: Offer = ["Result", "result.json", () => files.result(id, "result")];
  return [
    ...(result && hasReport(result) ? tables : []),
    ...(result ? [whole] : []),
    ["Request", "request.json", () => files.request(id)],
    ["Scenarios as used", "scenarios.json", () => files.scenarios(id)],
  ];
}

function fileStem(job: Job): string {
  return (
    nameOf(job)
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.slice(0, 6)
      .join("-") ?? "job"
  );
}

function Downloads({ onClose, ...props }: Props & { onClose: () => void }): VNode {
  const { run, pending, error } = useAction();
  return (
    <Dialog title="Download" onClose={onClose}>
      <div class="downloads">
        {offersOf(props).map(([label, file, load]) => (
          <button
            key={file}
            type="button"
            aria-busy={pending}
            onClick={() => run(async () => saveFile(`${fileStem(props.job)}-${file}`, await load()))}
          >
            {label} <span class="hint">{file.split(".")[1]?.toUpperCase()}</span>
          </button>
        ))}
      </div>
      <ErrorNotice error={error} />
      <div class="tools">
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
    </Dialog>
  );
}

async function editCopy(job: Job): Promise<void> {
  openDraft({ request: await getRequest(job.id), source: `From the job “${nameOf(job)}”`, remarks: [] });
  go(links.start);
}

export function JobTools(props: Props): VNode {
  const { job, outcome } = props;
  const [dialog, setDialog] = useState<"download" | "delete">();
  const close = (): void => setDialog(undefined);
  const [reporting, editing, deleting] = [useAction(), useAction(), useAction()];
  const saveReport = async (): Promise<void> =>
    saveFile(`${fileStem(job)}-report.html`, await files.result(job.id, "result.html"));
  return (
    <div class="tools">
      {outcome?.result && hasReport(outcome.result) && (
        <button
          type="button"
          class="primary"
          title="One file to print or send on"
          aria-busy={reporting.pending}
          onClick={() => reporting.run(saveReport)}
        >
          <Icon name="page" /> Report
        </button>
      )}
      <ShareButton />
      <button type="button" onClick={() => setDialog("download")}>
        <Icon name="download" /> Download
      </button>
      <button type="button" onClick={() => editing.run(() => editCopy(job))}>
        <Icon name="edit" /> Edit a copy
      </button>
      <button type="button" aria-label="Delete" title="Delete" onClick={() => setDialog("delete")}>
        <Icon name="trash" />
      </button>
      <ErrorNotice error={reporting.error ?? editing.error} />
      {dialog === "download" && <Downloads {...props} onClose={close} />}
      {dialog === "delete" && (
        <Dialog title="Delete this job?" onClose={close}>
          <p>
            “{nameOf(job)}” will be {hasEnded(job) ? "" : "stopped and "}removed for good, with its request
            and result.
          </p>
          <ErrorNotice error={deleting.error} />
          <div class="tools">
            <button type="button" onClick={close}>
              Keep it
            </button>
            <button
              type="button"
              class="danger"
              onClick={() => deleting.run(() => deleteJob(job.id).then(() => go(links.jobs)))}
            >
              Delete the job
            </button>
          </div>
        </Dialog>
      )}
    </div>
  );
}
