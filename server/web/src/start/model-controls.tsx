// The ambiguity set and the risk measure, asked for in a planner's words.
import type { VNode } from "preact";
import { percent } from "../lib/format";
import { isTailMeasure, measures, moments, sets } from "../lib/terms";
import { Choice } from "../ui/choice";
import { useFault, useForm } from "./draft";
import { FaultText, InputField, SelectField, SliderField } from "./fields";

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
      {isTailMeasure(measure) && (
        <InputField pointer="/risk/alpha" label="Confidence (α)" numeric placeholder="0.95" hint={tail} />
      )}
    </div>
  );
}
