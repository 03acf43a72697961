// A list of the request as a table to edit: a row for each element, and a column for each member.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { amount } from "../lib/format";
import { withoutItem } from "../lib/lists";
import { describePlace } from "../lib/places";
import { isContainer, listAt, valueAt, withValue } from "../lib/pointer";
import { useWording } from "../lib/wording";
import { Icon } from "../ui/icon";
import { Headings, Pager, Scroller } from "../ui/table";
import { type Form, useForm } from "./draft";
import { Input, textOf } from "./fields";
import { MemberControl, memberTitle } from "./members";

const pageSize = 10;

/** Those of the members that any element of the list has. */
export function usedMembers(request: unknown, list: string, members: readonly string[]): string[] {
  const elements = listAt(request, list);
  return members.filter((member) => elements.some((element) => isContainer(element) && member in element));
}

/** The first row of a list that has a fault. */
function faultyRow({ faults }: Form, list: string): number | undefined {
  const rows = faults.flatMap(({ pointer }) =>
    pointer.startsWith(`${list}/`) ? parseInt(pointer.slice(list.length + 1)) : [],
  );
  return rows.find((row) => !Number.isNaN(row));
}

/** Holds a list until it is asked for, or has a fault. */
export function Folded({
  title,
  list,
  children,
}: {
  title: string;
  list: string;
  children: ComponentChildren;
}): VNode {
  const form = useForm();
  const [open, setOpen] = useState(false);
  const fault = faultyRow(form, list);
  useEffect(() => {
    if (fault !== undefined) setOpen(true);
  }, [fault]);
  return (
    <details open={open} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {title} <span class="hint">{amount(listAt(form.request, list).length)}</span>
      </summary>
      {open && <div class="stack">{children}</div>}
    </details>
  );
}

interface Removal {
  what: string;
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
      {removal.what} is removed.{" "}
      <button ref={undo} type="button" class="link" onClick={() => set("", removal.before)}>
        Undo
      </button>
    </p>
  );
}

/** Makes whatever refers to one id refer to another. */
type Rename = (request: unknown, from: unknown, to: unknown) => unknown;

/** References follow an id only from one that was unique to one that is. */
function IdInput({ list, row, rename }: { list: string; row: number; rename: Rename }): VNode {
  const { request, get, set } = useForm();
  const pointer = `${list}/${row}/id`;
  const commit = (to: unknown): void => {
    const others = listAt(request, list).flatMap((element, index) =>
      index === row ? [] : String(valueAt(element, "/id")),
    );
    const follows = [get(pointer), to].every((id) => id != null && !others.includes(textOf(id)));
    set("", withValue(follows ? rename(request, get(pointer), to) : request, pointer, to));
  };
  return <Input pointer={pointer} label={describePlace(request, pointer)} onCommit={commit} />;
}

interface Props {
  list: string;
  label: string;
  members: readonly string[];
  /** The button that adds a row, or why there is none. */
  adder: ComponentChildren;
  /** The request without a row; by default nothing else changes. */
  without?: (row: number) => unknown;
  keepsLast?: boolean;
  rename?: Rename;
  /** Opens all of a row's members. */
  onEdit?: (row: number) => void;
  /** What a cell shows in place of its usual control, if anything. */
  cell?: (row: number, member: string) => VNode | undefined;
}

export function ListEditor({
  list,
  label,
  members,
  adder,
  without,
  keepsLast = false,
  rename,
  onEdit,
  cell,
}: Props): VNode {
  const form = useForm();
  const { request, set } = form;
  const wording = useWording();
  const elements = listAt(request, list);
  const [wantedPage, setPage] = useState(0);
  const [removal, setRemoval] = useState<Removal>();

  const fault = faultyRow(form, list);
  useEffect(() => {
    if (fault !== undefined) setPage(Math.floor(fault / pageSize));
  }, [fault]);
  const size = useRef(elements.length);
  useEffect(() => {
    if (elements.length > size.current) setPage(Math.floor(size.current / pageSize));
    size.current = elements.length;
  }, [elements.length]);
  const page = Math.max(0, Math.min(wantedPage, Math.floor((elements.length - 1) / pageSize)));

  const rowOf = (row: number): VNode => {
    const what = describePlace(request, `${list}/${row}`);
    const remove = (): void => {
      const after =
        without?.(row) ??
        withValue(request, list, elements.length > 1 ? withoutItem(elements, row) : undefined);
      setRemoval({ what, before: request, after });
      set("", after);
    };
    const control = (member: string): VNode =>
      member === "id" && rename ? (
        <IdInput list={list} row={row} rename={rename} />
      ) : (
        <MemberControl pointer={`${list}/${row}/${member}`} />
      );
    return (
      <tr key={row}>
        <th scope="row">
          <button
            type="button"
            class="plain"
            aria-label={`Remove ${what}`}
            title="Remove"
            disabled={keepsLast && elements.length === 1}
            onClick={remove}
          >
            <Icon name="trash" />
          </button>
          {onEdit && (
            <button
              type="button"
              class="plain"
              aria-label={`Edit ${what}`}
              title="Edit all of it"
              onClick={() => onEdit(row)}
            >
              <Icon name="edit" />
            </button>
          )}
        </th>
        {members.map((member) => (
          <td key={member}>{cell?.(row, member) ?? control(member)}</td>
        ))}
      </tr>
    );
  };

  return (
    <div class="table editable">
      {elements.length > 0 && (
        <Scroller label={label}>
          <Headings titles={members.map((member) => memberTitle(member, wording))} />
          <tbody>{[...elements.keys()].slice(page * pageSize, (page + 1) * pageSize).map(rowOf)}</tbody>
        </Scroller>
      )}
      <footer>
        {adder}
        {removal && <UndoRemoval removal={removal} />}
        <Pager page={page} size={pageSize} total={elements.length} onPage={setPage} />
      </footer>
    </div>
  );
}

export function AddButton({ label, onClick }: { label: string; onClick: () => void }): VNode {
  return (
    <button type="button" onClick={onClick}>
      <Icon name="plus" /> {label}
    </button>
  );
}
