// How the plan was found, and under which model.
import type { VNode } from "preact";
import type { Progress, Result } from "../api/types";
import { Convergence, type Sample } from "../jobs/convergence";
import { amount, count, duration, exact, percent, words } from "../lib/format";
import { Card, Facts } from "../ui/blocks";
import { Table } from "../ui/table";
import { isTight, looseBoundNote, stopReasons } from "./gap";

const proofOutcomes = {
  confirmed: "Confirmed the search's plan",
  improved: "Found a better plan than the search",
  bounded: "Gave a bound, but did not finish",
};

function runFacts({ objective, lower_bound, gap, stop_reason, proof, stats }: Result): [string, string][] {
  const closeness = isTight(gap) ? `gap ${percent(gap)}` : "too loose to judge the plan by";
  return [
    ["Objective", amount(objective)],
    ["Lower bound", lower_bound === null ? "None" : `${amount(lower_bound)} (${closeness})`],
    ["Why it ended", stopReasons[stop_reason]],
    ["Proof", proof ? `${proofOutcomes[proof.outcome]} (${proof.method})` : "None"],
    ["Plans tried", `${amount(stats.plans_evaluated)} in ${count(stats.generations, "generation")}`],
    ["Time", duration(stats.seconds)],
  ];
}

/** The members of a part of the settings, as the API names them. */
function listed(part: object): string {
  return words(
    Object.entries(part)
      .map(([name, value]: [string, unknown]) =>
        typeof value === "number" ? `${name} ${exact(value)}` : String(value),
      )
      .join(", "),
  );
}

function modelFacts({ settings, stats, risk_value }: Result): [string, string][] {
  if (!settings) return [];
  return [
    ["Ambiguity set", listed(settings.ambiguity)],
    ["Risk measure", listed(settings.risk)],
    ["Risk value", amount(risk_value)],
    ["Scenarios", `${amount(stats.scenarios)}${settings.generate ? ", generated" : ""}`],
    ["Degrees of freedom", amount(stats.degrees_of_freedom)],
    [
      "Solver",
      `depotwise ${settings.version}, method ${settings.solver.method ?? ""}, seed ${settings.solver.seed ?? ""}`,
    ],
  ];
}

export function Search({ result, trail }: { result: Result; trail: readonly Progress[] }): VNode {
  const { history, objective, lower_bound, stats, seeds } = result;
  // A result keeps only the last bound, so its course is known only to one who watched.
  const bounds = trail.filter(
    (progress) => progress.lower_bound !== null && progress.seconds <= stats.seconds,
  );
  const samples: Sample[] = [
    ...history,
    ...bounds.map(({ seconds, lower_bound }) => ({ seconds, lower_bound })),
    { seconds: stats.seconds, objective, lower_bound },
  ];
  return (
    <>
      {history.length > 0 && (
        <Card
          title="Convergence"
          hint={`The objective blends cost, net of revenue, with risk. ${looseBoundNote(result.gap)}`}
        >
          <Convergence samples={samples} />
        </Card>
      )}
      <div class="pair">
        <Card title="The run">
          <Facts facts={runFacts(result)} />
        </Card>
        <Card title="The model">
          <Facts facts={modelFacts(result)} />
        </Card>
      </div>
      {seeds && (
        <Card title="Seeds" hint="Independent searches. When they agree, a better plan is unlikely.">
          <Table
            label="Seeds"
            rows={seeds}
            columns={[
              { title: "Seed", value: (run) => run.seed },
              { title: "Status", value: (run) => words(run.status) },
              { title: "Open centers", value: (run) => run.open?.length, format: amount },
              { title: "Objective", value: (run) => run.objective, format: amount },
              { title: "Time", value: (run) => run.seconds, format: duration },
            ]}
          />
        </Card>
      )}
    </>
  );
}
