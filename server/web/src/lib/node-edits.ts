// Adding, renaming and removing nodes and lanes. Whatever refers to them, by position or by id, must follow.
import { type Leg, legs, type Tier } from "./legs";
import { withoutItem } from "./lists";
import { isContainer, listAt, member, valueAt, withAll, withValue } from "./pointer";

type End = "from" | "to";

/** For each tier, the member of a scenario that has a value for each node. */
const quantities: Record<Tier, string> = {
  suppliers: "supplier_capacity",
  centers: "center_capacity",
  customers: "demand",
};
const scenarios = ["/uncertainty/scenarios/*", "/analysis/out_of_sample/scenarios/*"];
const plans = ["/plan", "/solver/initial_plans/*", "/analysis/comparison/plans/*"];

export function inScenarios(path: string): string[] {
  return scenarios.map((scenario) => `${scenario}/${path}`);
}

function inPlans(path: string): string[] {
  return plans.map((plan) => `${plan}/${path}`);
}

/** What an id becomes: undefined if it goes. */
export type Renaming = (id: unknown) => unknown;

export function renaming(from: unknown, to: unknown): Renaming {
  return (id) => (String(id) === String(from) ? to : id);
}

export function withKeys(object: unknown, rename: Renaming): unknown {
  if (!isContainer(object) || Array.isArray(object)) return object;
  const entries = Object.entries(object).map(([id, value]) => [rename(id), value]);
  return Object.fromEntries(entries.filter(([id]) => id !== undefined)) as unknown;
}

function withIds(ids: unknown, rename: Renaming): unknown {
  return Array.isArray(ids) ? ids.map(rename).filter((id) => id !== undefined) : ids;
}

/** A change of demand that has lost all that it was limited to goes too, or it would apply to everything. */
export function withWhatIfs(
  request: unknown,
  scope: "customers" | "products" | "lanes",
  rename: Renaming,
): unknown {
  const renamed = withAll(request, [`/what_if/*/${scope}`], (ids) => withIds(ids, rename));
  const applies = (entry: unknown): boolean => valueAt(entry, `/${scope}/length`) !== 0;
  return withAll(renamed, ["/what_if"], (entries) =>
    Array.isArray(entries) ? entries.filter(applies) : entries,
  );
}

interface Edit {
  /** Changes a list that has an element for each node. `blank` is what a new node gets. */
  inOrder: (list: unknown[], blank: unknown) => unknown[];
  rename: Renaming;
}

function isMatrix(values: unknown[]): values is unknown[][] {
  return values.length > 0 && values.every(Array.isArray);
}

/** A matrix, a list of lanes, or an array in the order of the network's list of lanes. */
function laneValues(
  values: unknown,
  ends: End[],
  networkLanes: unknown[],
  { inOrder, rename }: Edit,
): unknown {
  if (!Array.isArray(values)) return values;
  if (isMatrix(values)) {
    const rows = ends.includes("to") ? values.map((row) => inOrder(row, null)) : values;
    return ends.includes("from")
      ? inOrder(
          rows,
          rows[0]?.map(() => null),
        )
      : rows;
  }
  return values.flatMap((value: unknown, index) => {
    const lane = isContainer(value) ? value : networkLanes[index];
    const ids = ends.flatMap((end) =>
      member(lane, end) === undefined ? [] : [[end, rename(member(lane, end))] as const],
    );
    if (ids.some(([, id]) => id === undefined)) return [];
    return [isContainer(value) ? { ...value, ...Object.fromEntries(ids) } : value];
  });
}

function withPlansEdited(request: unknown, tier: Tier, rename: Renaming): unknown {
  if (tier === "customers")
    return withAll(request, inPlans("sources"), (sources) => withKeys(sources, rename));
  const lists =
    tier === "centers" ? [...inPlans("open"), "/solver/initial_plans/*"] : inPlans("open_suppliers");
  const opened = withAll(request, lists, (ids) => withIds(ids, rename));
  // Where a supplier and a center share an id, sizes and sources mean the center.
  const centers = new Set(tier === "suppliers" ? idsOf(request, "centers") : []);
  const site: Renaming = (id) => (centers.has(String(id)) ? id : rename(id));
  const sized = withAll(opened, inPlans("sizes"), (sizes) => withKeys(sizes, site));
  return withAll(sized, inPlans("sources"), (sources) => {
    const entries = Object.entries(isContainer(sources) ? sources : {}).map(([id, source]) => [
      id,
      source === null ? null : site(source),
    ]);
    return Object.fromEntries(entries.filter(([, source]) => source !== undefined)) as unknown;
  });
}

function edited(request: unknown, tier: Tier, edit: Edit, newNode?: object): unknown {
  const { inOrder, rename } = edit;
  let result = withAll(request, [`/network/${tier}`], (nodes) =>
    Array.isArray(nodes) ? inOrder(nodes, newNode) : nodes,
  );
  result = withAll(result, inScenarios(quantities[tier]), (values) =>
    Array.isArray(values) ? inOrder(values, null) : withKeys(values, rename),
  );
  for (const leg of legs) {
    const ends = (["from", "to"] as const).filter((end) => leg[end] === tier);
    if (ends.length === 0) continue;
    const inNetwork = ["cost", "km", "lanes", "stddev"].map((form) => `/network/${leg.name}/${form}`);
    const lanes = listAt(request, `/network/${leg.name}/lanes`);
    result = withAll(result, [...inNetwork, ...inScenarios(`${leg.name}_cost`)], (values) =>
      laneValues(values, ends, lanes, edit),
    );
  }
  result = withPlansEdited(result, tier, rename);
  return tier === "customers" ? withWhatIfs(result, tier, rename) : result;
}

export function idsOf(request: unknown, list: Tier | "products"): string[] {
  return listAt(request, `/network/${list}`).map((node) => String(valueAt(node, "/id")));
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
  return edited(request, tier, { inOrder, rename: (id) => (gone.has(String(id)) ? undefined : id) });
}

/** The node comes last in its tier, and has the network's values in every given scenario. */
export function withNode(request: unknown, tier: Tier, node: object): unknown {
  const listed = withValue(request, `/network/${tier}`, listAt(request, `/network/${tier}`));
  return edited(listed, tier, { inOrder: (list, blank) => [...list, blank], rename: (id) => id }, node);
}

/** Makes what refers to one id refer to another. The node's own id is left to the caller. */
export function withNodeRenamed(request: unknown, tier: Tier, from: unknown, to: unknown): unknown {
  return edited(request, tier, { inOrder: (list) => list, rename: renaming(from, to) });
}

/** Changes a leg's list of lanes, and the arrays in its order that scenarios have. */
function withLanes(request: unknown, { name }: Leg, inOrder: Edit["inOrder"], newLane?: object): unknown {
  const pointer = `/network/${name}/lanes`;
  const identity = (lane: unknown): string =>
    ["from", "to", "mode"].map((key) => member(lane, key)).join("\0");
  const lanes = inOrder(listAt(request, pointer), newLane);
  const kept = new Set(lanes.map(identity));
  return withAll(withValue(request, pointer, lanes), inScenarios(`${name}_cost`), (costs) => {
    if (!Array.isArray(costs) || costs.length === 0 || isMatrix(costs)) return costs;
    return costs.some(isContainer)
      ? (costs as unknown[]).filter((lane) => kept.has(identity(lane)))
      : inOrder(costs, null);
  });
}

export function withLane(request: unknown, leg: Leg, lane: object): unknown {
  return withLanes(request, leg, (list, blank) => [...list, blank], lane);
}

export function withoutLane(request: unknown, leg: Leg, position: number): unknown {
  return withLanes(request, leg, (list) => withoutItem(list, position));
}

export function withoutLeg(request: unknown, { name }: Leg): unknown {
  const costless = withAll(request, scenarios, (scenario) => withValue(scenario, `/${name}_cost`, undefined));
  return withValue(withWhatIfs(costless, "lanes", renaming(name, undefined)), `/network/${name}`, undefined);
}

/** How a leg's lanes are given. With none of the first three, there is a lane between every pair. */
export function formOf(request: unknown, { name }: Leg): "lanes" | "cost" | "km" | "distance" | undefined {
  const lanes = valueAt(request, `/network/${name}`);
  if (!isContainer(lanes)) return undefined;
  return (["lanes", "cost", "km"] as const).find((form) => lanes[form] != null) ?? "distance";
}

/** The forms of the lanes that a tier's nodes are on. */
export function formsAt(request: unknown, tier: Tier): ReturnType<typeof formOf>[] {
  return legs.flatMap((leg) => (leg.from === tier || leg.to === tier ? (formOf(request, leg) ?? []) : []));
}
