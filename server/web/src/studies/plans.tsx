// Studies that set the chosen plan against others.
import type { VNode } from "preact";
import type { Study } from "../api/types";
import { amount, count, percent, sentence, signed, some } from "../lib/format";
import { useNames } from "../lib/names";
import { scenarioName } from "../lib/terms";
import { Card, Facts, Figures } from "../ui/blocks";
import { BarChart } from "../ui/charts";
import { changeText, NodeName, planChange, PlanChange } from "../ui/nodes";
import { type Column, Table } from "../ui/table";
import { figureColumns, modelName } from "./columns";

function Infeasible({ reason }: { reason: string | null }): VNode | null {
  if (reason === null) return null;
  return (
    <details class="reason">
      <summary>Not feasible</summary>
      <p class="hint">{sentence(reason)}</p>
    </details>
  );
}

export function Comparison({ study, open }: { study: Study<"comparison">; open: readonly string[] }): VNode {
  const { centers } = useNames();
  const { plans, models } = study;
  type Plan = (typeof plans)[number];
  const under = (plan: Plan, model: string): Plan["prices"][number] | undefined =>
    plan.prices.find((price) => price.model === model);
  const feasible = plans.filter((plan) => plan.feasible);
  return (
    <Card
      title="Comparison with simpler plans"
      hint="Each model's best plan, priced under every model. Regret is how much worse it is there than that model's own."
    >
      <div class="pair">
        <BarChart
          label="Expected and worst-case profit of each plan"
          horizontal
          categories={feasible.map((plan) => modelName(plan.name))}
          valueTitle="Profit under the chosen model"
          series={[
            {
              label: "Expected",
              tone: "accent",
              values: feasible.map((plan) => under(plan, "chosen")?.expected_profit ?? null),
            },
            {
              label: "Worst case",
              tone: "contrast",
              values: feasible.map((plan) => under(plan, "chosen")?.worst_case_profit ?? null),
            },
          ]}
        />
        <Figures
          figures={[
            {
              label: "Price of robustness",
              value: amount(study.price_of_robustness),
              note: "The expected profit that the chosen plan gives up for safety",
            },
            {
              label: "Value of planning with scenarios",
              value: amount(study.value_of_stochastic_solution),
              note:
                study.value_of_stochastic_solution === null
                  ? "The plan for the mean scenario cannot serve every scenario"
                  : "The expected profit gained over planning for the mean scenario",
            },
          ]}
        />
      </div>
      <Table
        label="Plans under each model"
        rows={plans}
        columns={[
          { title: "Plan", value: (plan) => modelName(plan.name) },
          {
            title: "Against the chosen plan",
            value: (plan) => changeText(planChange(open, plan.open), centers),
            show: (plan) => (
              <>
                <PlanChange {...planChange(open, plan.open)} />
                <Infeasible reason={plan.reason} />
              </>
            ),
          },
          {
            title: "Expected profit",
            value: (plan) => under(plan, "chosen")?.expected_profit,
            format: amount,
          },
          ...models.map(({ name }) => ({
            title: `Regret: ${modelName(name)}`,
            value: (plan: Plan) => under(plan, name)?.regret,
            format: amount,
          })),
        ]}
      />
    </Card>
  );
}

const sources = { fresh: "freshly drawn", holdout: "held-back", given: "given" };

export function OutOfSample({
  study: { source, scenarios, confidence, plans },
}: {
  study: Study<"out_of_sample">;
}): VNode {
  const span = (low?: number | null, high?: number | null): [number, number] | null =>
    low == null || high == null ? null : [low, high];
  return (
    <Card
      title="Out-of-sample test"
      hint={`On ${count(scenarios, `${sources[source]} scenario`)} that the search never saw, with ${percent(confidence)} confidence intervals.`}
    >
      <BarChart
        label="Promised profit, and the interval of the profit out of sample"
        horizontal
        categories={plans.map((plan) => modelName(plan.name))}
        valueTitle="Mean profit"
        series={[
          {
            label: "Promised",
            tone: "contrast",
            values: plans.map((plan) => span(plan.in_sample_profit, plan.in_sample_profit)),
          },
          {
            label: "Out of sample",
            tone: "accent",
            values: plans.map(({ mean_profit: mean }) =>
              span(mean?.low ?? mean?.estimate, mean?.high ?? mean?.estimate),
            ),
          },
        ]}
      />
      <Table
        label="Out-of-sample results"
        rows={plans}
        columns={[
          { title: "Plan", value: (plan) => modelName(plan.name) },
          { title: "Promised profit", value: (plan) => plan.in_sample_profit, format: amount },
          { title: "Mean profit", value: (plan) => plan.mean_profit?.estimate, format: amount },
          {
            title: "Interval",
            format: amount,
            value: (plan) => plan.mean_profit?.low,
            show: ({ mean_profit: mean }) =>
              mean?.low == null ? "–" : `${amount(mean.low)} to ${amount(mean.high)}`,
          },
          { title: "Lowest profit", value: (plan) => plan.lowest_profit, format: amount },
          {
            title: "Cannot serve",
            format: amount,
            value: (plan) => plan.failures,
            show: ({ failure_rate: rate }) =>
              `${percent(rate.estimate)} (${percent(rate.low)} to ${percent(rate.high)})`,
          },
        ]}
      />
    </Card>
  );
}

export function Alternatives({ study: { plans } }: { study: Study<"alternatives"> }): VNode {
  const { centers } = useNames();
  return (
    <Card title="Next best plans" hint="Regret is how much higher the objective is than the chosen plan's.">
      <Table
        label="Next best plans"
        rows={plans}
        empty="No other plan is feasible."
        columns={[
          {
            title: "Against the chosen plan",
            value: (plan) => changeText(plan, centers),
            show: (plan) => <PlanChange {...plan} />,
          },
          ...figureColumns,
          { title: "Regret", value: (plan) => plan.regret, format: amount },
        ]}
      />
    </Card>
  );
}

export function Closures({ study: { centers } }: { study: Study<"closures"> }): VNode {
  const names = useNames().centers;
  const columns: Column<(typeof centers)[number]>[] = [
    {
      title: "Center",
      value: (center) => names.full(center.id),
      show: ({ id, reason }) => (
        <>
          <NodeName names={names} id={id} /> <Infeasible reason={reason} />
        </>
      ),
    },
    { title: "Expected profit lost", value: (center) => center.profit_loss, format: amount },
    { title: "Worst-case profit", value: (center) => center.worst_case_profit, format: amount },
    { title: "Regret", value: (center) => center.regret, format: amount },
  ];
  if (centers.some((center) => center.replanned)) {
    columns.push({
      title: "Best plan without it",
      value: ({ replanned }) => replanned?.regret,
      show: ({ replanned }) => replanned && <PlanChange {...replanned} />,
    });
  }
  return (
    <Card title="Cost of closing each center" hint="With the other centers left as they are.">
      <Table label="Closures" rows={centers} columns={columns} empty="The plan opens no center." />
    </Card>
  );
}

export function Reduction({ study }: { study: Study<"reduction"> }): VNode {
  const { centers } = useNames();
  return (
    <Card
      title="Scenario reduction"
      hint={`With ${count(study.scenarios.length, "typical scenario")} standing for all.`}
    >
      <div class="pair">
        <Facts
          facts={[
            [
              "Best plan on those alone",
              some(
                study.open.map((id) => centers.full(id)),
                20,
              ),
            ],
            ["Its regret on all scenarios", amount(study.regret)],
            ["Error in its expected profit", signed(study.profit_error)],
            ["Error in its objective", signed(study.objective_error)],
            ["Mean distance to a stand-in", `${amount(study.distance)} standard deviations`],
          ]}
        />
        <Table
          label="Typical scenarios"
          rows={study.scenarios}
          pageSize={6}
          columns={[
            { title: "Scenario", value: ({ id, scenario }) => scenarioName(scenario, id) },
            { title: "Stands for", value: (row) => row.members, format: amount },
            { title: "Odds", value: (row) => row.probability, format: percent },
          ]}
        />
      </div>
    </Card>
  );
}
