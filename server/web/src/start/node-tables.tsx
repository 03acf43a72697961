// The suppliers, centers and customers, as tables to edit.
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { amount, words } from "../lib/format";
import { canAddNode, type Tier, tiers, withoutNodes } from "../lib/node-edits";
import { describePlace } from "../lib/places";
import { isContainer, listAt, segments } from "../lib/pointer";
import { statuses } from "../lib/terms";
import { Grid } from "../ui/grid";
import { Icon } from "../ui/icon";
import { Pager } from "../ui/table";
import { AddNode } from "./add-node";
import { useForm } from "./draft";
import { Input, Select } from "./fields";
import { fieldTitle, inputOf, nodeFields } from "./node-fields";

const pageSize = 10;

function Cell({ pointer, member }: { pointer: string; member: string }): VNode {
  const label = describePlace(useForm().request, pointer);
  if (member === "status") return <Select pointer={pointer} label={label} options={statuses} />;
  return <Input pointer={pointer} label={label} {...inputOf(member)} />;
}

interface Removal {
  node: string;
  before: unknown;
  after: unknown;
}

/** The way back from a removal, until anything else changes. It takes the focus from the row that has gone. */
function UndoRemoval({ removal }: { removal: Removal }): VNode | null {
  const { request, set } = useForm();
  const undo = useRef<HTMLButtonElement>(null);
  useEffect(() => undo.current?.focus({ preventScroll: true }), [removal]);
  if (request !== removal.after) return null;
  return (
    <p class="hint">
      {removal.node} is removed.{" "}
      <button ref={undo} type="button" class="link" onClick={() => set("", removal.before)}>
        Undo
      </button>
    </p>
  );
}

function NodeTable({ tier }: { tier: Tier }): VNode | null {
  const { request, set, faults } = useForm();
  const list = `/network/${tier}`;
  const nodes = listAt(request, list);
  const [open, setOpen] = useState(false);
  const [wantedPage, setPage] = useState(0);
  const [adding, setAdding] = useState(false);
  const [removal, setRemoval] = useState<Removal>();

  const firstFault = faults.find(({ pointer }) => pointer.startsWith(`${list}/`));
  const faultyRow = firstFault && Number(segments(firstFault.pointer)[2]);
  useEffect(() => {
    if (faultyRow === undefined || Number.isNaN(faultyRow)) return;
    setOpen(true);
    setPage(Math.floor(faultyRow / pageSize));
  }, [faultyRow]);

  if (nodes.length === 0) return null;
  const { noun, always, optional } = nodeFields[tier];
  const byDistance = canAddNode(request, tier);
  const used = (member: string): boolean => nodes.some((node) => isContainer(node) && member in node);
  const members = [
    "id",
    ...["name"].filter(used),
    ...always,
    ...optional.filter(used),
    ...["lat", "lon"].filter((member) => byDistance || used(member)),
  ];
  const page = Math.min(wantedPage, Math.floor((nodes.length - 1) / pageSize));
  const rows = [...nodes.keys()].slice(page * pageSize, (page + 1) * pageSize);

  const add = (enlarged: unknown): void => {
    set("", enlarged);
    setAdding(false);
    setPage(Math.floor(nodes.length / pageSize));
  };
  const removeButton = (row: number): VNode => {
    const node = describePlace(request, `${list}/${row}`);
    const remove = (): void => {
      const after = withoutNodes(request, tier, (position) => position === row);
      setRemoval({ node, before: request, after });
      set("", after);
    };
    return (
      <button
        type="button"
        class="plain"
        aria-label={`Remove ${node}`}
        title="Remove"
        disabled={nodes.length === 1}
        onClick={remove}
      >
        <Icon name="trash" />
      </button>
    );
  };

  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {words(tier)} <span class="hint">{amount(nodes.length)}</span>
      </summary>
      {open && (
        <div class="table editable">
          <Grid
            label={words(tier)}
            rows={rows}
            columns={members}
            heading={fieldTitle}
            rowHeading={removeButton}
            cell={(row, member) => (
              <td>
                <Cell pointer={`${list}/${row}/${member}`} member={member} />
              </td>
            )}
          />
          <footer>
            {byDistance ? (
              <button type="button" onClick={() => setAdding(true)}>
                <Icon name="plus" /> Add a {noun}
              </button>
            ) : (
              <p class="hint">Costs are given lane by lane, so a new {noun} must be added in your files.</p>
            )}
            {removal && <UndoRemoval removal={removal} />}
            <Pager page={page} size={pageSize} total={nodes.length} onPage={setPage} />
          </footer>
        </div>
      )}
      {adding && <AddNode tier={tier} members={members} onAdd={add} onClose={() => setAdding(false)} />}
    </details>
  );
}

export function NodeTables(): VNode {
  return (
    <div>
      {tiers.map((tier) => (
        <NodeTable key={tier} tier={tier} />
      ))}
    </div>
  );
}
