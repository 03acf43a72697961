// What a planner reads first: which centers, how much profit, how sure, and what to beware of.
import type { VNode } from "preact";
import type { Request, Result } from "../api/types";
import { amount, count, percent } from "../lib/format";
import { Figures } from "../ui/blocks";
import { OpenCenters } from "../ui/nodes";
import { finalGapFigure } from "./gap";

export function Summary({
  request,
  result,
  open,
}: {
  request: Request;
  result: Result;
  open: readonly string[];
}): VNode {
  const unpriced = result.costs?.revenue === 0;
  const served = result.fill_rate;
  return (
    <>
      <section class="card plan" aria-label="The plan">
        <h2>
          Open {amount(open.length)} of {count(request.network.centers.length, "center")}
        </h2>
        <OpenCenters open={open} />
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
          finalGapFigure(result),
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
