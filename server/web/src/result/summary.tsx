// What a planner reads first: which centers, how much profit, how sure, and what to beware of.
import type { VNode } from "preact";
import type { Request, Result } from "../api/types";
import { amount, count, percent } from "../lib/format";
import { type Figure, Figures } from "../ui/blocks";

export const stopReasons: Record<Result["stop_reason"], string> = {
  converged: "The search stopped finding better plans",
  proved: "No plan is better",
  generations: "The search ran all its generations",
  time_limit: "The time limit ended the search",
  cancelled: "Stopped early, with the best plan so far",
  evaluated: "A given plan, priced without a search",
};

function gapOf({ status, gap, stop_reason }: Result): Figure {
  const label = "Gap to the best possible";
  if (status === "optimal")
    return { label, value: "Optimal", note: `Proved, with a gap of ${percent(gap ?? 0)}` };
  return { label, value: gap === null ? "Not proved" : percent(gap), note: stopReasons[stop_reason] };
}

export function Summary({
  request,
  result,
  open,
}: {
  request: Request;
  result: Result;
  open: readonly string[];
}): VNode {
  const names = new Map(request.network.centers.map(({ id, name }) => [String(id), name]));
  const unpriced = result.costs?.revenue === 0;
  const served = result.fill_rate;
  return (
    <>
      <section class="card plan" aria-label="The plan">
        <h2>
          Open {amount(open.length)} of {count(names.size, "center")}
        </h2>
        <ul class="chips">
          {open.map((id) => (
            <li key={id} class="chip open">
              {names.get(id) || id}
            </li>
          ))}
        </ul>
      </section>
      <Figures
        figures={[
          {
            label: "Worst-case profit",
            value: amount(result.worst_case_profit),
            note: "On average, under the worst odds",
          },
          {
            label: "Expected profit",
            value: amount(result.expected_profit),
            note: unpriced
              ? "With no revenue, this is minus the cost"
              : "On average, under the odds as given",
          },
          gapOf(result),
          {
            label: "Demand served",
            value: percent(served?.expected),
            note: served ? `${percent(served.lowest)} in the worst scenario` : undefined,
          },
        ]}
      />
    </>
  );
}
