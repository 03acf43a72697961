// The rates of lanes that are priced by distance.
import type { VNode } from "preact";
import { isByDistance, type Leg, legs } from "../lib/node-edits";
import { Card } from "../ui/blocks";
import { useForm } from "./draft";
import { InputField } from "./fields";

const titles: Record<Leg, string> = { inbound: "Suppliers to centers", outbound: "Centers to customers" };

function Rates({ leg }: { leg: Leg }): VNode {
  const at = `/network/${leg}`;
  return (
    <div class="stack rates" role="group" aria-label={titles[leg]}>
      <h3>{titles[leg]}</h3>
      <div class="fields short">
        <InputField pointer={`${at}/cost_per_km`} label="Cost per km" numeric />
        <InputField pointer={`${at}/base_cost`} label="Base cost" numeric placeholder="0" />
        <InputField pointer={`${at}/road_factor`} label="Road factor" numeric placeholder="1" />
        <InputField pointer={`${at}/max_km`} label="Longest lane in km" numeric placeholder="No limit" />
      </div>
    </div>
  );
}

export function TransportCard(): VNode | null {
  const { request } = useForm();
  const priced = legs.filter((leg) => isByDistance(request, leg));
  if (priced.length === 0) return null;
  return (
    <Card
      title="Transport costs"
      hint="Moving one unit costs the base cost, plus the cost per km of road. A road is the straight line times the road factor."
    >
      {priced.map((leg) => (
        <Rates key={leg} leg={leg} />
      ))}
    </Card>
  );
}
