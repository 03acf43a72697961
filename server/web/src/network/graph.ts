// A request's network and one scenario's flows, as sites and the links between them.
import type { Flows, Network } from "../api/types";
import { TierNames } from "../lib/names";

export type Tier = "supplier" | "center" | "customer";

export interface Site {
  /** Unique, as an id is only within its tier. */
  key: string;
  tier: Tier;
  /** Its position in the request's list. */
  index: number;
  id: string;
  label: string;
  /** The name with the id. */
  fullLabel: string;
  place: [lon: number, lat: number] | undefined;
  /** False only for a closed center. */
  open: boolean;
  /** What it ships or, for a customer, receives. */
  volume: number;
  unmet: number;
}

export interface Link {
  from: Site;
  to: Site;
  quantity: number;
}

export interface Graph {
  sites: Site[];
  /** The largest first, so that thin ones are drawn on top. */
  links: Link[];
  /** The quantity that is drawn widest. Graphs that are compared share one. */
  widest: number;
}

export const noFlows: Flows = { x: [], y: [], unmet: [] };

interface Node {
  id: string | number;
  name?: string | null;
  lat?: number | null;
  lon?: number | null;
}

export function graphOf(network: Network, open: readonly string[], flows: Flows): Graph {
  const opened = new Set(open);
  const tierOf = (tier: Tier, nodes: readonly Node[]): Map<string, Site> => {
    const names = new TierNames(nodes);
    return new Map(
      nodes.map((node, index) => {
        const id = String(node.id);
        const place: Site["place"] = node.lat == null || node.lon == null ? undefined : [node.lon, node.lat];
        const isOpen = tier !== "center" || opened.has(id);
        return [
          id,
          {
            key: `${tier}/${id}`,
            tier,
            index,
            id,
            label: names.short(id),
            fullLabel: names.full(id),
            place,
            open: isOpen,
            volume: 0,
            unmet: 0,
          },
        ];
      }),
    );
  };
  const suppliers = tierOf("supplier", network.suppliers ?? []);
  const centers = tierOf("center", network.centers);
  const customers = tierOf("customer", network.customers);

  const links: Link[] = [];
  const connect = (from: Site | undefined, to: Site | undefined, quantity: number): void => {
    if (!from || !to) return;
    links.push({ from, to, quantity });
    from.volume += quantity;
    if (to.tier === "customer") to.volume += quantity;
  };
  for (const { from, to, quantity } of flows.x) connect(suppliers.get(from), centers.get(to), quantity);
  for (const { from, to, quantity } of flows.y) connect(centers.get(from), customers.get(to), quantity);
  for (const { customer, quantity } of flows.unmet) {
    const site = customers.get(customer);
    if (site) site.unmet = quantity;
  }
  return {
    sites: [...suppliers.values(), ...centers.values(), ...customers.values()],
    links: links.sort((a, b) => b.quantity - a.quantity),
    widest: largest(links.map((link) => link.quantity)),
  };
}

/** For each site that receives goods, by key, the site that sends it the most. */
export function mainSources({ links }: Graph): Map<string, Site> {
  const sources = new Map<string, Site>();
  for (const { from, to } of links) if (!sources.has(to.key)) sources.set(to.key, from);
  return sources;
}

export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}
