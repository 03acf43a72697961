// How near a plan is proved to be to the best one, by the command line's rule.
import type { Result } from "../api/types";
import { percent } from "../lib/format";
import type { Figure } from "../ui/blocks";

export const stopReasons: Record<Result["stop_reason"], string> = {
  converged: "The search stopped finding better plans",
  proved: "No plan is better",
  generations: "The search ran all its generations",
  time_limit: "The time limit ended the search",
  cancelled: "Stopped early, with the best plan so far",
  evaluated: "A given plan, priced without a search",
};

/** A wider gap says more about the bound than about the plan, so it is not shown. */
const widestGap = 0.05;

export function isTight(gap: number | null): boolean {
  return gap !== null && gap <= widestGap;
}

/** To a hundredth of a percent: what is left below that is the solver's tolerance. */
export function gapText(gap: number | null): string {
  return percent(Math.round((gap ?? 0) * 1e4) / 1e4);
}

/** For beside a chart that draws the bound far below the plan. */
export function looseBoundNote(gap: number | null): string {
  return gap === null || isTight(gap)
    ? ""
    : "The bound is loose: its distance from the plan does not mean that a better plan exists.";
}

export function gapFigure(gap: number | null, note: string): Figure {
  return {
    label: "Gap to the best possible",
    value: isTight(gap) ? `At most ${percent(gap)}` : "Not proved",
    note,
  };
}

export function finalGapFigure({ status, gap, stop_reason }: Result): Figure {
  if (status === "optimal")
    return { ...gapFigure(gap, `Proved, with a gap of ${gapText(gap)}`), value: "Optimal" };
  return gapFigure(stop_reason === "evaluated" ? null : gap, stopReasons[stop_reason]);
}

/** The same in a few words, to end a sentence. */
export function verdict({ status, gap, stop_reason }: Result): string {
  if (status === "optimal") return "proved optimal";
  if (stop_reason === "evaluated") return "as given";
  return isTight(gap) ? `proved within ${percent(gap)} of the best` : "the best found, not proved optimal";
}
