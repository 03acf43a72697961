// How the plan was found, and under which model.
import type { VNode } from "preact";
import type { Progress, Result } from "../api/types";
import { Convergence, type Sample } from "../jobs/convergence";
import { amount, count, duration, exact } from "../lib/format";
import { isTailMeasure, term } from "../lib/terms";
import { Card, type Fact, Facts } from "../ui/blocks";
import { Table } from "../ui/table";
import { gapText, isTight, looseBoundNote, stopReasons } from "./gap";

const proofOutcomes = {
  confirmed: "Proved the plan best",
  improved: "Found a better plan than the search",
  bounded: "Gave a bound, but did not finish",
};

const proofMethods = {
  cbc: "integer programming",
  enumeration: "checking every plan",
  benders: "Benders decomposition",
  lagrangian: "Lagrangian relaxation",
};

const statusNames: Record<Result["status"], string> = {
  optimal: "Proved optimal",
  feasible: "Found a plan",
  infeasible: "No plan is feasible",
  no_solution: "Found no plan",
};

function runFacts({ objective, lower_bound, gap, stop_reason, proof, stats }: Result): Fact[] {
  const closeness = isTight(gap) ? `gap ${gapText(gap)}` : "too loose to judge the plan by";
  return [
    ["Objective", amount(objective)],
    ["Lower bound", lower_bound === null ? "None" : `${amount(lower_bound)} (${closeness})`],
    ["Why it ended", stopReasons[stop_reason]],
    ["Proof", proof ? `${proofOutcomes[proof.outcome]} (${proofMethods[proof.method]})` : "None"],
    ["Plans tried", `${amount(stats.plans_evaluated)} in ${count(stats.generations, "generation")}`],
    ["Time", duration(stats.seconds)],
  ];
}

function modelFacts({ settings, stats, risk_value }: Result): Fact[] {
  if (!settings) return [];
  const { ambiguity, risk, generate } = settings;
  const { type = "moment", moments, tolerance, radius } = ambiguity;
  const facts: (Fact | false)[] = [
    ["Scenarios", `${amount(stats.scenarios)}${generate ? ", generated" : ""}`],
    ["Trust in the scenarios", term("type", type)],
    moments !== undefined && ["Statistics that you trust", term("moments", moments)],
    tolerance !== undefined && ["Tolerance", exact(tolerance)],
    radius !== undefined && ["Radius", exact(radius)],
    stats.degrees_of_freedom !== null && [
      "Ways in which the odds can move",
      amount(stats.degrees_of_freedom),
    ],
    ["Weight on profit (λ)", exact(risk.lambda)],
    ["What counts as risk", term("measure", risk.measure ?? "semi_variance")],
    isTailMeasure(risk.measure) && ["Confidence (α)", exact(risk.alpha)],
    ["Risk value", amount(risk_value)],
  ];
  return facts.filter((fact) => fact !== false);
}

function solverFacts({ settings }: Result): Fact[] {
  if (!settings || settings.plan) return [];
  return [
    ["Method", term("method", settings.solver.method ?? "auto")],
    ["Seed", String(settings.solver.seed)],
    ["Version", `depotwise ${settings.version}`],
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
          <Facts facts={[...runFacts(result), ...solverFacts(result)]} />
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
              { title: "Status", value: (run) => statusNames[run.status] },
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
