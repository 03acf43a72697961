// The ambiguity set and the risk measure, asked for in a planner's words.
import type { VNode } from "preact";
import { percent } from "../lib/format";
import { Choice } from "../ui/choice";
import { useFault, useForm } from "./draft";
import { FaultText, InputField, SelectField, SliderField } from "./fields";

const sets = [
  { value: "nominal", label: "Fully", hint: "The scenarios and their odds are right. No safety margin." },
  {
    value: "moment",
    label: "Only their statistics",
    hint: "Plan for the worst odds with the same averages and spread.",
  },
  {
    value: "total_variation",
    label: "The odds may be off",
    hint: "Bad scenarios may be likelier than stated. Suits outages.",
  },
  {
    value: "wasserstein",
    label: "The future may drift",
    hint: "Odds may shift to similar scenarios. Suits demand history.",
  },
] as const;

const moments = [
  { value: "variance", label: "Averages and spread" },
  { value: "mean", label: "Averages only", hint: "The most cautious: it allows the widest range of odds." },
  {
    value: "covariance",
    label: "Averages, spread and correlation",
    hint: "The least cautious. It needs many scenarios.",
  },
];

const startingRadius = 0.1;

export function AmbiguityControls(): VNode {
  const { get, set } = useForm();
  const type = get("/ambiguity/type") ?? "moment";
  const choose = (chosen: string): void =>
    set(
      "/ambiguity",
      chosen === "nominal" || chosen === "moment"
        ? { type: chosen }
        : { type: chosen, radius: startingRadius },
    );
  return (
    <div class="stack">
      <Choice
        look="boxes"
        label="How far do you trust the scenarios?"
        options={sets}
        value={type}
        onChange={choose}
      />
      <FaultText message={useFault("/ambiguity/type")} />
      {type === "moment" && (
        <div class="fields">
          <SelectField pointer="/ambiguity/moments" label="Statistics that you trust" options={moments} />
          <InputField
            pointer="/ambiguity/tolerance"
            label="Tolerance"
            numeric
            placeholder="Automatic"
            hint="How far each may be off, in standard errors. Automatic is 0 for generated scenarios and 2 for your own."
          />
        </div>
      )}
      {type === "total_variation" && (
        <SliderField
          pointer="/ambiguity/radius"
          label="Radius"
          fallback={startingRadius}
          ends={["The odds are right", "Assume the worst"]}
          explain={(radius) =>
            `Up to ${percent(radius)} of the probability may move to the scenarios that hurt most.`
          }
        />
      )}
      {type === "wasserstein" && (
        <InputField
          pointer="/ambiguity/radius"
          label="Radius"
          numeric
          hint="How far demands and costs may drift on average, in standard deviations. Larger is more cautious."
        />
      )}
    </div>
  );
}

const measures = [
  {
    value: "semi_variance",
    label: "Squared shortfall (semi-variance)",
    hint: "Falling below the average profit, squared. In money squared, so it can swamp profit even at a small weight.",
  },
  {
    value: "semi_deviation",
    label: "Typical shortfall (semi-deviation)",
    hint: "How far profit typically falls below its average. In money, so the weight means what it seems to.",
  },
  {
    value: "cvar",
    label: "Average of the worst cases (CVaR)",
    hint: "The average cost, net of revenue, in the worst few scenarios. In money.",
  },
  {
    value: "value_at_risk",
    label: "Edge of the worst cases (value at risk)",
    hint: "The net cost that only the worst few scenarios reach. Blind to how bad those are.",
  },
  {
    value: "variance",
    label: "Any swing (variance)",
    hint: "Swings up and down alike, squared. In money squared, so it can swamp profit.",
  },
];

export function RiskControls(): VNode {
  const { get } = useForm();
  const measure = get("/risk/measure");
  const alpha = get("/risk/alpha") ?? 0.95;
  const tail =
    typeof alpha === "number" && alpha > 0 && alpha < 1
      ? `The worst cases are the worst ${percent(1 - alpha)} of outcomes.`
      : "";
  return (
    <div class="stack">
      <SliderField
        pointer="/risk/lambda"
        label="Weight on profit (λ)"
        fallback={0.9}
        ends={["Only risk counts", "Only profit counts"]}
        explain={(lambda) =>
          `A plan is judged ${percent(lambda)} on its average profit and ${percent(1 - lambda)} on its risk.`
        }
      />
      <SelectField pointer="/risk/measure" label="What counts as risk" options={measures} />
      {(measure === "cvar" || measure === "value_at_risk") && (
        <InputField pointer="/risk/alpha" label="Confidence (α)" numeric placeholder="0.95" hint={tail} />
      )}
    </div>
  );
}
