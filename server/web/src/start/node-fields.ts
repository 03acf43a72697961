// The members of a node that the editor offers.
import { words } from "../lib/format";
import type { Tier } from "../lib/node-edits";

interface NodeFields {
  noun: string;
  always: string[];
  /** Offered when some node of the tier has them. */
  optional: string[];
}

export const nodeFields: Record<Tier, NodeFields> = {
  suppliers: { noun: "supplier", always: ["capacity", "product_cost"], optional: ["processing_cost"] },
  centers: { noun: "center", always: ["fixed_cost", "capacity", "status"], optional: ["handling_cost"] },
  customers: {
    noun: "customer",
    always: ["demand"],
    optional: ["demand_stddev", "price", "price_elasticity", "shortage_cost"],
  },
};

const titles = new Map([
  ["lat", "Latitude"],
  ["lon", "Longitude"],
  ["demand_stddev", "Standard deviation"],
]);

export function fieldTitle(member: string): string {
  return titles.get(member) ?? words(member);
}

export function inputOf(member: string): { numeric: boolean; signed: boolean; placeholder?: string } {
  return {
    numeric: member !== "id" && member !== "name",
    signed: member === "lat" || member === "lon",
    placeholder: member === "capacity" ? "Unlimited" : undefined,
  };
}
