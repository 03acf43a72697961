import type { VNode } from "preact";
import { hasEnded } from "../api/types";
import { useTitle } from "../lib/route";
import { NoResult } from "../result/no-plan";
import { ResultView } from "../result/result-view";
import { JobFacts } from "./job-facts";
import { JobTools } from "./job-tools";
import { Live } from "./live";
import { nameOf, Unavailable } from "./state";
import { useJob } from "./use-job";
import { Vocabulary } from "./vocabulary";

export function JobPage({
  id,
  tab,
  scenario,
}: {
  id: string;
  tab: string;
  scenario: number | undefined;
}): VNode {
  const watched = useJob(id);
  const { job, trail, offline, request, outcome, error } = watched;

  useTitle(job ? nameOf(job) : "Job");
  if (!job || error) return <Unavailable watched={watched} />;

  const content = (): VNode => {
    if (!hasEnded(job)) return <Live job={job} trail={trail} offline={offline} />;
    if (!outcome) return <Unavailable watched={watched} />;
    if (!outcome.result) return <NoResult job={job} />;
    return (
      <ResultView
        job={job}
        {...outcome}
        result={outcome.result}
        trail={trail}
        tab={tab}
        scenario={scenario}
      />
    );
  };
  return (
    <>
      <div class="heading">
        <div>
          <h1>{nameOf(job)}</h1>
          <JobFacts job={job} />
        </div>
        <JobTools job={job} outcome={outcome} scenario={scenario} />
      </div>
      <Vocabulary request={request}>{content()}</Vocabulary>
    </>
  );
}
