// What a what-if changes in a request, as a JSON Patch and in words.
import type { Patch, Request } from "../api/types";
import { some } from "../lib/format";
import { TierNames } from "../lib/names";
import { differences } from "../lib/pointer";

export interface Change {
  text: string;
  path: string;
  value: unknown;
}

const modelParts = [
  ["ambiguity", "other trust in the scenarios"],
  ["risk", "other risk settings"],
] as const;

export function changesBetween(before: Request, after: Request): Change[] {
  const names = new TierNames(after.network.centers);
  const statuses = after.network.centers.flatMap(({ id, status }, index): Change[] => {
    const value = status ?? "candidate";
    if (value === (before.network.centers[index]?.status ?? "candidate")) return [];
    return [
      {
        text: `${names.short(String(id))} ${value === "candidate" ? "set free" : value}`,
        path: `/network/centers/${index}/status`,
        value,
      },
    ];
  });
  const model = modelParts
    .filter(([part]) => !differences(before[part], after[part]).next().done)
    .map(([part, text]) => ({ text, path: `/${part}`, value: after[part] }));
  return [...statuses, ...model];
}

/** Names a rerun after the request, and what sets it apart. A long line of reruns keeps its start and end. */
export function renaming(request: Request, suffix: string): Patch[number] {
  const name = request.name ? `${request.name} — ${suffix}` : suffix;
  return { op: "add", path: "/name", value: name.replace(/^(.{60}).{2,}(.{60})$/su, "$1…$2") };
}

/** A what-if always searches, and leaves out the studies so that it comes back quickly. */
export function whatIfPatch(request: Request, changes: readonly Change[]): Patch {
  return [
    renaming(
      request,
      some(
        changes.map(({ text }) => text),
        3,
      ),
    ),
    ...changes.map(({ path, value }) => ({ op: "add" as const, path, value })),
    ...["plan", "analysis"]
      .filter((member) => member in request)
      .map((member) => ({ op: "remove" as const, path: `/${member}` })),
  ];
}
