import type { VNode } from "preact";
import { isContainer } from "../lib/pointer";
import { useForm } from "./draft";

const studies = [
  {
    name: "lambda_sweep",
    label: "Profit and risk frontier",
    hint: "What each step of caution costs, and where the plan changes.",
  },
  {
    name: "comparison",
    label: "Comparison with simpler plans",
    hint: "Against planning for the average, or with no safety margin.",
  },
  {
    name: "out_of_sample",
    label: "Out-of-sample test",
    hint: "Whether the plan holds in scenarios that the search never saw.",
  },
  { name: "alternatives", label: "Next best plans", hint: "The runners-up, and how little they lose." },
  { name: "closures", label: "Cost of closing each center", hint: "Which centers matter most." },
  {
    name: "reduction",
    label: "Scenario reduction",
    hint: "Whether a few typical scenarios would give the same answer.",
  },
  {
    name: "ambiguity_sweep",
    label: "Safety margin sweep",
    hint: "How the plan changes as you trust the scenarios less.",
    needsMargin: true,
  },
  {
    name: "cross_validation",
    label: "Cross-validation",
    hint: "Lets the data choose the safety margin.",
    needsMargin: true,
  },
];

export function StudyControls(): VNode {
  const { get, set } = useForm();
  const nominal = get("/ambiguity/type") === "nominal";
  const toggle = (name: string, wanted: boolean): void => {
    const analysis = get("/analysis");
    const others = Object.entries(isContainer(analysis) ? analysis : {}).filter(([other]) => other !== name);
    const members = wanted ? [...others, [name, {}] as const] : others;
    set("/analysis", members.length > 0 ? Object.fromEntries(members) : undefined);
  };
  return (
    <div class="boxes" role="group" aria-label="Studies">
      {studies.map(({ name, label, hint, needsMargin }) => {
        const checked = get(`/analysis/${name}`) != null;
        if (nominal && needsMargin && !checked) return null;
        return (
          <label key={name}>
            <input type="checkbox" checked={checked} onChange={() => toggle(name, !checked)} />
            <span>
              <b>{label}</b> <span class="hint">{hint}</span>
            </span>
          </label>
        );
      })}
    </div>
  );
}
