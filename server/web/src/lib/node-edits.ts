// Adding and removing nodes. Lanes, scenarios and plans refer to nodes by position or by id, and must follow.
import { isContainer, listAt, valueAt, withUpdates } from "./pointer";

export const tiers = ["suppliers", "centers", "customers"] as const;
export type Tier = (typeof tiers)[number];

export const legs = ["inbound", "outbound"] as const;
export type Leg = (typeof legs)[number];

type End = "from" | "to";

/** For each tier, the member of a scenario that has a value for each node, and where its nodes are on lanes. */
const uses: Record<Tier, { quantity: string; ends: [Leg, End][] }> = {
  suppliers: { quantity: "supplier_capacity", ends: [["inbound", "from"]] },
  centers: {
    quantity: "center_capacity",
    ends: [
      ["inbound", "to"],
      ["outbound", "from"],
    ],
  },
  customers: { quantity: "demand", ends: [["outbound", "to"]] },
};
const scenarios = ["/uncertainty/scenarios/*", "/analysis/out_of_sample/scenarios/*"];
const plans = ["/plan/open", "/solver/initial_plans/*", "/analysis/comparison/plans/*/open"];

interface Edit {
  /** Changes a list that has an element for each node. `blank` is what a new node gets. */
  inOrder: (list: unknown[], blank: unknown) => unknown[];
  /** Whether what refers to this id stays. */
  keeps: (id: unknown) => boolean;
}

function nodeValues(values: unknown, edit: Edit): unknown {
  if (Array.isArray(values)) return edit.inOrder(values, null);
  return isContainer(values)
    ? Object.fromEntries(Object.entries(values).filter(([id]) => edit.keeps(id)))
    : values;
}

/** A matrix, a list of lanes, or an array in the order of the network's list of lanes. */
function laneValues(values: unknown, end: End, networkLanes: unknown[], edit: Edit): unknown {
  if (!Array.isArray(values)) return values;
  if (values.length > 0 && values.every((row): row is unknown[] => Array.isArray(row))) {
    if (end === "to") return values.map((row) => edit.inOrder(row, null));
    return edit.inOrder(
      values,
      values[0]?.map(() => null),
    );
  }
  return values.filter((value, index) =>
    edit.keeps(valueAt(isContainer(value) ? value : networkLanes[index], `/${end}`)),
  );
}

function edited(request: unknown, tier: Tier, edit: Edit, newNode?: object): unknown {
  const { quantity, ends } = uses[tier];
  let result = request;
  const update = (patterns: string[], change: (value: unknown) => unknown): void => {
    for (const pattern of patterns) result = withUpdates(result, pattern, change);
  };
  const inScenarios = (member: string): string[] => scenarios.map((scenario) => `${scenario}/${member}`);

  update([`/network/${tier}`], (nodes) => (Array.isArray(nodes) ? edit.inOrder(nodes, newNode) : nodes));
  update(inScenarios(quantity), (values) => nodeValues(values, edit));
  for (const [leg, end] of ends) {
    const inNetwork = ["cost", "lanes", "stddev"].map((member) => `/network/${leg}/${member}`);
    const lanes = listAt(request, `/network/${leg}/lanes`);
    update([...inNetwork, ...inScenarios(`${leg}_cost`)], (values) => laneValues(values, end, lanes, edit));
  }
  if (tier === "centers") update(plans, (ids) => (Array.isArray(ids) ? ids.filter(edit.keeps) : ids));
  return result;
}

export function idsOf(request: unknown, tier: Tier): string[] {
  return listAt(request, `/network/${tier}`).map((node) => String(valueAt(node, "/id")));
}

export function withoutNodes(
  request: unknown,
  tier: Tier,
  isRemoved: (position: number) => boolean,
): unknown {
  const inOrder = <T>(list: T[]): T[] => list.filter((_, position) => !isRemoved(position));
  const ids = idsOf(request, tier);
  const gone = new Set(ids);
  for (const id of inOrder(ids)) gone.delete(id); // A draft may have an id twice.
  return edited(request, tier, { inOrder, keeps: (id) => !gone.has(String(id)) });
}

/** The node comes last in its tier, and has the network's values in every given scenario. */
export function withNode(request: unknown, tier: Tier, node: object): unknown {
  return edited(request, tier, { inOrder: (list, blank) => [...list, blank], keeps: () => true }, node);
}

/** True too while the rate itself has been cleared, as no other form has taken its place. */
export function isByDistance(request: unknown, leg: Leg): boolean {
  const lanes = valueAt(request, `/network/${leg}`);
  return isContainer(lanes) && lanes.cost == null && lanes.lanes == null;
}

/** Whether a new node would get its lanes from its coordinates alone. */
export function canAddNode(request: unknown, tier: Tier): boolean {
  return uses[tier].ends.every(
    ([leg]) => valueAt(request, `/network/${leg}`) == null || isByDistance(request, leg),
  );
}
