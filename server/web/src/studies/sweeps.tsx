// Studies that solve again for each value of one setting.
import type { VNode } from "preact";
import type { Report, Study } from "../api/types";
import { amount, exact, percent, sentence } from "../lib/format";
import { useNames } from "../lib/names";
import { movesBetween } from "../lib/plans";
import { useWording, type Wording } from "../lib/wording";
import { Card } from "../ui/blocks";
import { LineChart, type Point } from "../ui/charts";
import { movesColumn } from "../ui/nodes";
import { type Column, outcomeColumn, Table } from "../ui/table";
import { figureColumns, parameterName } from "./columns";

type Sweep = Study<"lambda_sweep">;

function trace(
  { points, parameter }: Sweep,
  across: "value" | "risk_value",
  up: "expected_profit" | "worst_case_profit",
  { shown }: Wording,
): Point[] {
  return points
    .flatMap(({ value, [across]: x, [up]: profit }) => {
      const y = shown(profit);
      return x === null || y === null ? [] : [{ x, y, note: `${parameterName(parameter)}: ${exact(value)}` }];
    })
    .sort((a, b) => a.x - b.x);
}

function ProfitByValue({ sweep }: { sweep: Sweep }): VNode {
  const wording = useWording();
  const [x, y] = [parameterName(sweep.parameter), sentence(wording.noun)];
  return (
    <LineChart
      label={`${y} by ${x.toLowerCase()}`}
      x={x}
      y={wording.inMoney(y)}
      series={[
        { label: "Expected", tone: "accent", points: trace(sweep, "value", "expected_profit", wording) },
        {
          label: "Worst case",
          tone: "contrast",
          points: trace(sweep, "value", "worst_case_profit", wording),
        },
      ]}
    />
  );
}

function SweepTable({ sweep }: { sweep: Sweep }): VNode {
  const rows = sweep.points.map((point, index) => {
    const before = sweep.points
      .slice(0, index)
      .filter(({ objective }) => objective !== null)
      .at(-1);
    const moves = before && point.objective !== null ? movesBetween(before, point) : [];
    return { ...point, moves: moves.length > 0 ? moves : undefined };
  });
  const changeColumn: Column<(typeof rows)[number]> = movesColumn(
    "Where the plan changes",
    useNames(),
    (row) => row.moves,
  );
  return (
    <Table
      label={`Plans by ${parameterName(sweep.parameter).toLowerCase()}`}
      rows={rows}
      columns={[
        { title: parameterName(sweep.parameter), value: (point) => point.value, format: exact },
        ...figureColumns(useWording()),
        { title: "Open centers", value: (point) => point.open.length, format: amount },
        ...(rows.some((row) => row.moves) ? [changeColumn] : []),
      ]}
    />
  );
}

export function Frontier({ sweep, chosen }: { sweep: Sweep; chosen: Report }): VNode {
  const wording = useWording();
  const [x, y] = [chosen.risk_value, wording.shown(chosen.worst_case_profit)];
  // At λ = 1 the worst case does not seek out risk, so the plan's risk value would flatter it.
  const riskIgnored = chosen.settings?.risk.lambda === 1;
  const hint = sweep.points.every((point, _, [first = point]) => movesBetween(first, point).length === 0)
    ? "The same plan is best at every weight tried."
    : `${wording.priced ? "Up" : "Down"} and to the left is better. Each point is the best plan at one weight on profit.`;
  return (
    <Card title={sentence(`${wording.noun} and risk frontier`)} hint={hint}>
      <div class="pair">
        <LineChart
          label={`Worst-case ${wording.noun} against risk`}
          x="Risk value"
          y={wording.inMoney(`Worst-case ${wording.noun}`)}
          series={[
            {
              label: "Chosen plan",
              tone: "contrast",
              look: "dots",
              points: x === null || y === null || riskIgnored ? [] : [{ x, y, note: "Chosen plan" }],
            },
            {
              label: "Frontier",
              tone: "accent",
              points: trace(sweep, "risk_value", "worst_case_profit", wording),
            },
          ]}
        />
        <ProfitByValue sweep={sweep} />
      </div>
      <SweepTable sweep={sweep} />
    </Card>
  );
}

export function MarginSweep({ sweep }: { sweep: Sweep }): VNode {
  return (
    <Card
      title="Safety margin sweep"
      hint={`The larger the ${sweep.parameter}, the less the scenarios are trusted.`}
    >
      <ProfitByValue sweep={sweep} />
      <SweepTable sweep={sweep} />
    </Card>
  );
}

export function CrossValidation({
  study: { parameter, folds, best, points },
}: {
  study: Study<"cross_validation">;
}): VNode {
  const scores = points.flatMap(({ value, score }) => (score === null ? [] : [{ x: value, y: score }]));
  const verdict = `A ${parameter} of ${exact(best)} did best on held-back scenarios, over ${folds} folds. Edit a copy of the job to adopt it.`;
  return (
    <Card title="Cross-validation" hint={verdict}>
      <div class="pair">
        <LineChart
          label={`Score by ${parameter}`}
          x={parameterName(parameter)}
          y="Score (lower is better)"
          series={[
            { label: "Best", tone: "contrast", look: "dots", points: scores.filter(({ x }) => x === best) },
            { label: "Score", tone: "accent", points: scores },
          ]}
        />
        <Table
          label="Cross-validation"
          rows={points}
          columns={[
            { title: parameterName(parameter), value: (point) => point.value, format: exact },
            { title: "Score", value: (point) => point.score, format: amount },
            { title: "Standard error", value: (point) => point.standard_error, format: amount },
            outcomeColumn(useWording(), "Mean", (point: (typeof points)[number]) => point.mean_profit),
            { title: "Cannot serve", value: (point) => point.failure_rate, format: percent },
          ]}
        />
      </div>
    </Card>
  );
}
