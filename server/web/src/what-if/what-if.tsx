// The network, beside the panel in which sites, demand, rates or caution are changed for a rerun.
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { rerunJob } from "../api/client";
import type { Job, Request } from "../api/types";
import { useAction } from "../lib/async";
import { amount, words } from "../lib/format";
import { withItem } from "../lib/lists";
import { useNames } from "../lib/names";
import { withValue } from "../lib/pointer";
import { go, links } from "../lib/route";
import { statuses } from "../lib/terms";
import { useWording, type Wording } from "../lib/wording";
import type { Ring } from "../network/drawing";
import { type Graph, type Site, siteKey } from "../network/graph";
import { NetworkView } from "../network/network-view";
import { FormContext, useFormOf, useValidation } from "../start/draft";
import { FaultList } from "../start/fault-list";
import { CautionControls } from "../start/model-controls";
import { ErrorNotice, type Fact, Facts } from "../ui/blocks";
import { Choice } from "../ui/choice";
import { Dialog } from "../ui/dialog";
import { changesBetween, dropsPlan, statusIn, statusPointer, whatIfPatch } from "./changes";
import { GrowthControl, noGrowth } from "./growth";

const unservable: Ring = { tone: "warning", meaning: "Cannot all be served" };
const forced: Record<"open" | "closed", Ring> = {
  open: { tone: "good", meaning: "Forced open" },
  closed: { tone: "bad", meaning: "Forced closed" },
};

/** The request with the user's changes, and the way to change it further. */
type Asking = [asked: Request, setAsked: (request: Request) => void];

function ModelDialog({ asking: [asked, setAsked], onClose }: { asking: Asking; onClose: () => void }): VNode {
  const form = useFormOf(
    asked,
    (changed) => setAsked(changed as Request),
    useValidation(asked).value?.errors,
  );
  return (
    <Dialog title="How cautious should the plan be?" done onClose={onClose}>
      <FormContext.Provider value={form}>
        <FaultList />
        <CautionControls />
      </FormContext.Provider>
    </Dialog>
  );
}

function siteFacts(site: Site, { network }: Request, { links }: Graph, wording: Wording): Fact[] {
  const { money, goods } = wording;
  const given = site.node.proposed
    ? network.greenfield
    : network[site.tier === "center" ? "centers" : "suppliers"]?.[site.index];
  const built = given?.sizes ? given.sizes.find(({ id }) => String(id) === site.size) : given;
  const served = new Set(
    links.flatMap(({ from, to }) => (from === site && to.tier === "customer" ? to : [])),
  );
  const facts: (Fact | false)[] = [
    ["In this plan", site.open ? "Open" : "Closed"],
    !!given?.sizes &&
      (site.size ? ["Size", site.size] : ["Sizes", given.sizes.map(({ id }) => id).join(", ")]),
    built?.fixed_cost != null && ["Fixed cost", money(built.fixed_cost)],
    !!built && [
      wording.inGoods("Capacity", "volume"),
      built.capacity == null ? "Unlimited" : amount(built.capacity),
    ],
    site.volume > 0 && ["Ships", goods(site.volume)],
    served.size > 0 && ["Customers", amount(served.size)],
  ];
  return facts.filter((fact) => fact !== false);
}

/** Changes of demand and rates, which come on top of any that the job already has. */
function Growth({ request, asking: [asked, setAsked] }: { request: Request; asking: Asking }): VNode {
  const earlier = request.what_if ?? [];
  const added = asked.what_if?.slice(earlier.length) ?? [];
  const entries = added.length > 0 ? added : [noGrowth];
  const set = (changed: typeof entries): void => setAsked({ ...asked, what_if: [...earlier, ...changed] });
  return (
    <>
      {entries.map((entry, index) => (
        <GrowthControl
          key={index}
          request={request}
          value={entry}
          onChange={(changed) => set(withItem(entries, index, changed))}
        />
      ))}
      {entries.at(-1)?.factor !== 1 && (
        <button type="button" class="link" onClick={() => set([...entries, noGrowth])}>
          Add another change
        </button>
      )}
    </>
  );
}

interface Props {
  job: Job;
  request: Request;
  /** The caller holds it, so that it survives a look at another tab. */
  asking: Asking;
  graph: Graph;
  arrangement?: Graph;
  /** The ids of customers to ring. */
  troubled?: readonly string[];
}

export function WhatIf({ job, request, asking, graph, arrangement, troubled = [] }: Props): VNode {
  const [asked, setAsked] = asking;
  const [selected, setSelected] = useState<string>();
  const [editingModel, setEditingModel] = useState(false);
  const rerun = useAction();

  const wording = useWording();
  const sites = graph.sites.filter(({ tier }) => tier !== "customer");
  const site = sites.find(({ key }) => key === selected);
  const rings = new Map(troubled.map((id) => [siteKey("customers", id), unservable]));
  for (const each of sites) {
    const status = statusIn(asked, each);
    if (status !== "candidate") rings.set(each.key, forced[status]);
  }
  const changes = changesBetween(request, asked, sites, useNames());
  const run = async (): Promise<void> =>
    go(links.compare(job.id, (await rerunJob(job.id, whatIfPatch(request, changes))).id));

  return (
    <div class="what-if">
      <NetworkView
        graph={graph}
        arrangement={arrangement}
        rings={rings}
        selected={selected}
        onSelect={({ key }) => setSelected(key === selected ? undefined : key)}
      />
      <section class="stack" aria-label="What if">
        <h3>What if…</h3>
        <Growth request={request} asking={asking} />
        <hr />
        <select
          aria-label="Site"
          value={selected ?? ""}
          onChange={(event) => setSelected(event.currentTarget.value || undefined)}
        >
          <option value="">Choose a site</option>
          {["center", "supplier"].map(
            (tier) =>
              sites.some((each) => each.tier === tier) && (
                <optgroup key={tier} label={words(`${tier}s`)}>
                  {sites
                    .filter((each) => each.tier === tier)
                    .map(({ key, fullLabel, open }) => (
                      <option key={key} value={key}>
                        {open ? `${fullLabel} · open` : fullLabel}
                      </option>
                    ))}
                </optgroup>
              ),
          )}
        </select>
        {site ? (
          <>
            <Facts facts={siteFacts(site, request, graph, wording)} />
            <Choice
              look="boxes"
              label={`Status of ${site.label}`}
              options={statuses}
              value={statusIn(asked, site)}
              onChange={(status) => setAsked(withValue(asked, statusPointer(site), status) as Request)}
            />
          </>
        ) : (
          <p class="hint">Or click one on the picture, to force it open or closed.</p>
        )}
        <hr />
        <button type="button" onClick={() => setEditingModel(true)}>
          Change the caution
        </button>
        {changes.length > 0 && (
          <ul class="chips" aria-label="Changes">
            {changes.map(({ text }) => (
              <li key={text} class="chip">
                {text}
              </li>
            ))}
          </ul>
        )}
        {changes.length > 0 && dropsPlan(request, changes) && (
          <p class="hint">The rerun searches afresh, and does not keep to the given plan.</p>
        )}
        <button
          type="button"
          class="primary"
          disabled={changes.length === 0}
          aria-busy={rerun.pending}
          onClick={() => rerun.run(run)}
        >
          Rerun and compare
        </button>
        {changes.length > 0 && (
          <button type="button" class="link" onClick={() => setAsked(request)}>
            Undo the changes
          </button>
        )}
        <ErrorNotice error={rerun.error} />
      </section>
      {editingModel && <ModelDialog asking={asking} onClose={() => setEditingModel(false)} />}
    </div>
  );
}
