// Results speak of nodes by id, and planners know them by name.
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Network } from "../api/types";
import type { Tier } from "./node-edits";

interface Node {
  id: string | number;
  name?: string | null;
}

/** "Leipzig (LEJ)", or the id alone where a name would add nothing. */
export function nameWithId(id: string, name: unknown): string {
  return typeof name === "string" && name !== "" && name !== id ? `${name} (${id})` : id;
}

/** The names of one tier's nodes. Of two nodes with one id, the later counts. */
export class TierNames {
  private readonly names = new Map<string, string>();
  private readonly bearers = new Map<string, number>();

  constructor(nodes: readonly Node[]) {
    for (const { id, name } of nodes) this.names.set(String(id), name || String(id));
    for (const name of this.names.values()) this.bearers.set(name, (this.bearers.get(name) ?? 0) + 1);
  }

  name(id: string): string {
    return this.names.get(id) ?? id;
  }

  full(id: string): string {
    return nameWithId(id, this.name(id));
  }

  /** For where room is short: the name, with the id only if another node has the same name. */
  short(id: string): string {
    return this.bearers.get(this.name(id)) === 1 ? this.name(id) : this.full(id);
  }
}

export type Names = Record<Tier, TierNames>;

export function namesOf(...networks: (Network | undefined)[]): Names {
  const tier = (list: Tier): TierNames =>
    new TierNames(networks.flatMap((network): readonly Node[] => network?.[list] ?? []));
  return { suppliers: tier("suppliers"), centers: tier("centers"), customers: tier("customers") };
}

/** The names of the job on show. Until its request has arrived, ids stand in. */
export const NamesContext = createContext(namesOf());

export function useNames(): Names {
  return useContext(NamesContext);
}
