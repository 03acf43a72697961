// What differs between two jobs: in what was asked, in the figures and in the plan.
import type { VNode } from "preact";
import type { Report, Request } from "../api/types";
import { amount, count, exact, type Format, percent, signed, some, words } from "../lib/format";
import { describePlace } from "../lib/places";
import { childPointer, type Difference, differences, isContainer, segments } from "../lib/pointer";
import { term } from "../lib/terms";
import { type Graph, mainSources } from "../network/graph";
import { costKinds } from "../result/charts";
import { textOf } from "../start/fields";
import { Card, PlanChange } from "../ui/blocks";
import { Scroller, Table } from "../ui/table";

export interface Side {
  report: Report;
  graph: Graph;
}

interface Props {
  before: Side;
  after: Side;
}

const mostDifferences = 8;

function brief(value: unknown, pointer: string): string {
  const member = segments(pointer).at(-1) ?? "";
  if (value === undefined) return member === "status" ? term(member, "candidate") : "not set";
  if (Array.isArray(value)) return `a list of ${amount(value.length)}`;
  if (typeof value === "number") return exact(value);
  if (!isContainer(value)) return term(member, textOf(value));
  const parts = Object.entries(value).map(([name, part]) => {
    const text = brief(part, childPointer(pointer, name));
    return typeof part === "string" ? text : `${words(name).toLowerCase()} ${text}`;
  });
  return some(parts, 4);
}

export function RequestChanges({ before, after }: { before: Request; after: Request }): VNode {
  // A rerun's name and starting plan always differ, and studies leave the plan alone.
  const essence = (request: Request): object => ({
    ...request,
    name: null,
    analysis: null,
    solver: { ...request.solver, initial_plans: null },
  });
  const found: Difference[] = [];
  for (const difference of differences(essence(before), essence(after))) {
    if (found.push(difference) > mostDifferences) break;
  }
  return (
    <div class="stack">
      <h3>In the question</h3>
      {found.length === 0 && <p class="hint">Nothing: both jobs were asked the same.</p>}
      {found.slice(0, mostDifferences).map(({ pointer, before: was, after: is }) => (
        <p key={pointer}>
          <b>{describePlace(after, pointer)}:</b> {brief(was, pointer)} → {brief(is, pointer)}
        </p>
      ))}
      {found.length > mostDifferences && <p class="hint">And more.</p>}
    </div>
  );
}

export function planChange(
  before: readonly string[],
  after: readonly string[],
): { opened: string[]; closed: string[] } {
  return {
    opened: after.filter((id) => !before.includes(id)),
    closed: before.filter((id) => !after.includes(id)),
  };
}

export function PlanChanges({ before, after }: Props): VNode {
  const [was, is] = [mainSources(before.graph), mainSources(after.graph)];
  const moved = after.graph.sites.filter(
    ({ tier, key }) =>
      tier === "customer" && was.has(key) && is.has(key) && was.get(key)?.id !== is.get(key)?.id,
  );
  return (
    <div class="stack">
      <h3>In the plan</h3>
      <PlanChange {...planChange(before.report.open, after.report.open)} />
      {moved.length > 0 && (
        <p>
          <b>{count(moved.length, "customer")} served mainly from elsewhere:</b>{" "}
          {some(moved.map((site) => site.label))}
        </p>
      )}
    </div>
  );
}

/** `better` is the sign of a change for the better, or 0 where neither is. */
type Measure = [label: string, read: (report: Report) => number | null, better: 1 | 0 | -1, format?: Format];

const measures: Measure[] = [
  ["Worst-case profit", (report) => report.worst_case_profit, 1],
  ["Expected profit", (report) => report.expected_profit, 1],
  ["Demand served", (report) => report.fill_rate.expected, 1, percent],
  ["Open centers", (report) => report.open.length, 0],
  ["Revenue", (report) => report.costs.revenue, 1],
  ...costKinds.map(([kind, name]): Measure => [name, (report) => report.costs[kind], -1]),
];

/** These depend on the risk settings, so they compare only where those are the same. */
const riskMeasures: Measure[] = [
  ["Risk value", (report) => report.risk_value, -1],
  ["Objective", (report) => report.objective, -1],
];

export function FigureChanges({ before, after }: Props): VNode {
  const sameRisk = differences(before.report.settings?.risk, after.report.settings?.risk).next().done;
  return (
    <Card
      title="Figures"
      hint={!sameRisk && "The risk settings differ, so the objectives cannot be compared."}
    >
      <Scroller label="Figures">
        <thead>
          <tr>
            <td />
            {["Before", "After", "Change"].map((title) => (
              <th key={title} scope="col" class="numeric">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {[...measures, ...(sameRisk ? riskMeasures : [])].map(([label, read, better, format = amount]) => {
            const [was, is] = [read(before.report) ?? 0, read(after.report) ?? 0];
            if (was === 0 && is === 0) return null;
            const change = Math.abs(is - was) > 1e-9 * Math.max(1, Math.abs(was)) ? is - was : 0;
            return (
              <tr key={label}>
                <th scope="row">{label}</th>
                <td class="numeric">{format(was)}</td>
                <td class="numeric">{format(is)}</td>
                <td class={`numeric ${["bad", "", "good"][Math.sign(change * better) + 1] ?? ""}`}>
                  {change === 0 ? "–" : (change > 0 ? "+" : "") + format(change)}
                </td>
              </tr>
            );
          })}
        </tbody>
      </Scroller>
    </Card>
  );
}

export function ThroughputChanges({ before, after }: Props): VNode {
  const throughput = ({ report }: Side, id: string): number | undefined =>
    report.centers.find((center) => center.id === id)?.throughput;
  const rows = [...new Set([...before.report.open, ...after.report.open])]
    .map((id) => ({ id, was: throughput(before, id), is: throughput(after, id) }))
    .map((row) => ({ ...row, change: (row.is ?? 0) - (row.was ?? 0) }))
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const orClosed: Format = (value) => (value == null ? "Closed" : amount(value));
  return (
    <Card title="Expected throughput">
      <Table
        label="Throughput"
        rows={rows}
        pageSize={12}
        empty="Neither plan opens a center."
        columns={[
          { title: "Center", value: (row) => row.id },
          { title: "Before", value: (row) => row.was, format: orClosed },
          { title: "After", value: (row) => row.is, format: orClosed },
          { title: "Change", value: (row) => row.change, format: signed },
        ]}
      />
    </Card>
  );
}
