// What differs between two jobs' requests.
import type { VNode } from "preact";
import type { Request } from "../api/types";
import { amount, exact, some, words } from "../lib/format";
import { describePlace } from "../lib/places";
import { childPointer, type Difference, differences, isContainer, segments } from "../lib/pointer";
import { term } from "../lib/terms";
import { textOf } from "../start/fields";

const mostDifferences = 8;

function brief(value: unknown, pointer: string): string {
  const member = segments(pointer).at(-1) ?? "";
  if (value === undefined) return member === "status" ? term(member, "candidate") : "not set";
  if (Array.isArray(value)) return `a list of ${amount(value.length)}`;
  if (typeof value === "number") return exact(value);
  if (!isContainer(value)) return term(member, textOf(value));
  const parts = Object.entries(value).map(([name, part]) => {
    const text = brief(part, childPointer(pointer, name));
    return typeof part === "string" ? text : `${words(name).toLowerCase()} ${text}`;
  });
  return some(parts, 4);
}

export function RequestChanges({ before, after }: { before: Request; after: Request }): VNode {
  // A rerun's name and starting plan always differ, and studies leave the plan alone.
  const essence = (request: Request): object => ({
    ...request,
    name: null,
    analysis: null,
    solver: { ...request.solver, initial_plans: null },
  });
  const found: Difference[] = [];
  for (const difference of differences(essence(before), essence(after))) {
    if (found.push(difference) > mostDifferences) break;
  }
  return (
    <div class="stack">
      <h3>In the question</h3>
      {found.length === 0 && <p class="hint">Nothing: both jobs were asked the same.</p>}
      {found.slice(0, mostDifferences).map(({ pointer, before: was, after: is }) => (
        <p key={pointer}>
          <b>{describePlace(after, pointer)}:</b> {brief(was, pointer)} → {brief(is, pointer)}
        </p>
      ))}
      {found.length > mostDifferences && <p class="hint">And more.</p>}
    </div>
  );
}
