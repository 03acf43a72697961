// Nodes by name, with the id at hand: beside the name in a table, and as the tooltip of a chip.
import type { VNode } from "preact";
import { type TierNames, useNames } from "../lib/names";
import type { Column } from "./table";

export function NodeName({ names, id }: { names: TierNames; id: string }): VNode {
  const name = names.name(id);
  return (
    <>
      {name}
      {name !== id && <span class="hint"> ({id})</span>}
    </>
  );
}

/** For the member of each row that holds an id. It sorts by name, and is searched by name and id. */
export function nodeColumn<Member extends string>(
  title: string,
  names: TierNames,
  member: Member,
): Column<Record<Member, string>> {
  return {
    title,
    value: (row) => names.full(row[member]),
    show: (row) => <NodeName names={names} id={row[member]} />,
  };
}

function CenterChips({ ids, tone, verb }: { ids: readonly string[]; tone: string; verb?: string }): VNode {
  const { centers } = useNames();
  return (
    <>
      {ids.map((id) => (
        <li key={id} class={`chip ${tone}`} title={centers.full(id)}>
          {verb && `${verb} `}
          {centers.short(id)}
        </li>
      ))}
    </>
  );
}

export function OpenCenters({ open }: { open: readonly string[] }): VNode {
  return (
    <ul class="chips">
      <CenterChips ids={open} tone="open" />
    </ul>
  );
}

/** How one plan differs from another. */
export interface Change {
  opened: readonly string[];
  closed: readonly string[];
}

export function planChange(before: readonly string[], after: readonly string[]): Change {
  return {
    opened: after.filter((id) => !before.includes(id)),
    closed: before.filter((id) => !after.includes(id)),
  };
}

/** What a column of changes is sorted and searched by. */
export function changeText({ opened, closed }: Change, centers: TierNames): string {
  return [...opened, ...closed].map((id) => centers.full(id)).join(" ");
}

export function PlanChange({ opened, closed }: Change): VNode {
  if (opened.length + closed.length === 0) return <span class="hint">The same centers</span>;
  return (
    <ul class="chips">
      <CenterChips ids={opened} tone="good" verb="Opens" />
      <CenterChips ids={closed} tone="bad" verb="Closes" />
    </ul>
  );
}
