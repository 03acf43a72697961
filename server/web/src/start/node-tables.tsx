// The suppliers, centers and customers, as tables to edit.
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { amount, words } from "../lib/format";
import { describePlace } from "../lib/places";
import { isContainer, segments } from "../lib/pointer";
import { statuses } from "../lib/terms";
import { Grid } from "../ui/grid";
import { Pager } from "../ui/table";
import { useForm } from "./draft";
import { Input, Select } from "./fields";

/** The columns that are always there, and those that are when some node has them. */
const tiers = {
  suppliers: { always: ["capacity", "product_cost"], optional: ["processing_cost"] },
  centers: { always: ["fixed_cost", "capacity", "status"], optional: ["handling_cost"] },
  customers: {
    always: ["demand"],
    optional: ["demand_stddev", "price", "price_elasticity", "shortage_cost"],
  },
};

const pageSize = 10;

function Cell({ pointer, column }: { pointer: string; column: string }): VNode {
  const label = describePlace(useForm().request, pointer);
  if (column === "status") return <Select pointer={pointer} label={label} options={statuses} />;
  return (
    <Input
      pointer={pointer}
      label={label}
      numeric={column !== "id" && column !== "name"}
      placeholder={column === "capacity" ? "Unlimited" : undefined}
    />
  );
}

function NodeTable({ tier }: { tier: keyof typeof tiers }): VNode | null {
  const { get, faults } = useForm();
  const list = `/network/${tier}`;
  const nodes = get(list);
  const [open, setOpen] = useState(false);
  const [page, setPage] = useState(0);

  const firstFault = faults.find(({ pointer }) => pointer.startsWith(`${list}/`));
  const faultyRow = firstFault && Number(segments(firstFault.pointer)[2]);
  useEffect(() => {
    if (faultyRow === undefined || Number.isNaN(faultyRow)) return;
    setOpen(true);
    setPage(Math.floor(faultyRow / pageSize));
  }, [faultyRow]);

  if (!Array.isArray(nodes) || nodes.length === 0) return null;
  const used = (column: string): boolean => nodes.some((node) => isContainer(node) && column in node);
  const columns = [
    "id",
    ...["name"].filter(used),
    ...tiers[tier].always,
    ...[...tiers[tier].optional, "lat", "lon"].filter(used),
  ];
  const rows = [...nodes.keys()].slice(page * pageSize, (page + 1) * pageSize);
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
            columns={columns}
            heading={words}
            cell={(row, column) => (
              <td>
                <Cell pointer={`${list}/${row}/${column}`} column={column} />
              </td>
            )}
          />
          <Pager page={page} size={pageSize} total={nodes.length} onPage={setPage} />
        </div>
      )}
    </details>
  );
}

export function NodeTables(): VNode {
  return (
    <div>
      <NodeTable tier="suppliers" />
      <NodeTable tier="centers" />
      <NodeTable tier="customers" />
    </div>
  );
}
