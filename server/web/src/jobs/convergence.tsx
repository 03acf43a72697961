import type { VNode } from "preact";
import { LineChart, type Point } from "../ui/charts";

export interface Sample {
  seconds: number;
  objective?: number | null;
  lower_bound?: number | null;
}

/** The best objective over time, closing on the bound beneath it. */
export function Convergence({ samples }: { samples: readonly Sample[] }): VNode {
  const trace = (member: "objective" | "lower_bound"): Point[] =>
    samples
      .flatMap(({ seconds, [member]: y }) => (y == null ? [] : [{ x: seconds, y }]))
      .sort((a, b) => a.x - b.x);
  const bound = trace("lower_bound");
  return (
    <LineChart
      label={`The best objective over time${bound.length > 0 ? ", and its lower bound" : ""}`}
      x="Seconds"
      y="Objective (lower is better)"
      series={[
        { label: "Best plan", tone: "accent", points: trace("objective"), look: "steps" },
        {
          label: "Proved bound",
          tone: "contrast",
          points: bound,
          look: bound.length === 1 ? "dots" : "steps",
        },
      ]}
    />
  );
}
