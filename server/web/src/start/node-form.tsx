// All the members of one supplier, center or customer.
import type { VNode } from "preact";
import type { Tier } from "../lib/legs";
import { withoutItem } from "../lib/lists";
import { idsOf } from "../lib/node-edits";
import { listAt, valueAt, withValue } from "../lib/pointer";
import { freshId } from "../lib/product-edits";
import { useWording } from "../lib/wording";
import { useForm } from "./draft";
import { AddButton, ListEditor, usedMembers } from "./list-editor";
import { MemberField, memberTitle } from "./members";

interface NodeMembers {
  noun: string;
  /** Those that its table always has. */
  usual: string[];
  /** Those that its table has when some node has them. */
  others: string[];
}

export const nodeMembers: Record<Tier, NodeMembers> = {
  suppliers: {
    noun: "supplier",
    usual: ["capacity", "product_cost"],
    others: [
      "processing_cost",
      "fixed_cost",
      "sizes",
      "closing_cost",
      "status",
      "existing",
      "product_capacity",
    ],
  },
  centers: {
    noun: "center",
    usual: ["fixed_cost", "capacity", "status"],
    others: ["sizes", "handling_cost", "closing_cost", "existing", "product_capacity"],
  },
  customers: {
    noun: "customer",
    usual: ["demand"],
    others: ["demand_stddev", "price", "price_elasticity", "shortage_cost", "single_source"],
  },
};

export const placeMembers = ["city", "postcode", "region", "country", "lat", "lon", "x", "y"];

const hints = new Map([
  ["city", "Or give coordinates."],
  ["lat", "In degrees. South is negative."],
  ["lon", "In degrees. West is negative."],
  ["closing_cost", "Paid if it is not open."],
  ["single_source", "One site serves it in every scenario."],
]);

/** The ways to build a site. The first takes over the site's fixed cost and capacity, and the last gives them back. */
function Sizes({ site, unitCost }: { site: string; unitCost: string }): VNode {
  const { request, get, set } = useForm();
  const list = `${site}/sizes`;
  const sizes = listAt(request, list);
  const moved = (from: unknown): object => ({
    fixed_cost: valueAt(from, "/fixed_cost"),
    capacity: valueAt(from, "/capacity"),
  });
  const siteWith = (members: object): unknown =>
    Object.entries(members).reduce(
      (changed, [member, value]) => withValue(changed, `${site}/${member}`, value),
      request,
    );
  const add = (): void => {
    const id = freshId(
      "size",
      sizes.map((size) => String(valueAt(size, "/id"))),
    );
    set("", siteWith({ ...moved({}), sizes: [...sizes, { id, ...moved(sizes.at(-1) ?? get(site)) }] }));
  };
  return (
    <ListEditor
      list={list}
      label="Sizes"
      members={["id", "fixed_cost", "capacity", unitCost]}
      adder={
        <AddButton label={sizes.length > 0 ? "Add a size" : "Offer it in several sizes"} onClick={add} />
      }
      without={(row) =>
        siteWith(
          sizes.length > 1 ? { sizes: withoutItem(sizes, row) } : { sizes: undefined, ...moved(sizes[0]) },
        )
      }
    />
  );
}

interface Props {
  /** The pointer to the node. */
  node: string;
  members: readonly string[];
}

export function MemberFields({ node, members }: Props): VNode {
  const { request, get } = useForm();
  const wording = useWording();
  const isSupplier = node.startsWith("/network/suppliers/");
  const omitted = [
    "sizes",
    ...(get(`${node}/sizes`) == null
      ? []
      : ["fixed_cost", "capacity"].filter((member) => get(`${node}/${member}`) == null)),
    ...(idsOf(request, "products").length > 0 ? [] : ["product_capacity"]),
  ];
  const hintOf = (member: string): string | undefined =>
    isSupplier && member === "fixed_cost" ? "With one, the plan may leave it closed." : hints.get(member);
  return (
    <>
      <div class="fields short">
        {members
          .filter((member) => !omitted.includes(member))
          .map((member) => (
            <MemberField
              key={member}
              pointer={`${node}/${member}`}
              label={memberTitle(member, wording)}
              hint={hintOf(member)}
            />
          ))}
      </div>
      {members.includes("sizes") && (
        <Sizes site={node} unitCost={isSupplier ? "processing_cost" : "handling_cost"} />
      )}
    </>
  );
}

/** All that a node may have but its id. It is placed on a plane if the customers are. */
export function membersOf(request: unknown, tier: Tier): string[] {
  const onPlane = usedMembers(request, "/network/customers", ["x"]).length > 0;
  const used = usedMembers(request, `/network/${tier}`, placeMembers);
  const offered = onPlane ? ["x", "y"] : ["city", "country", "lat", "lon"];
  const { usual, others } = nodeMembers[tier];
  return [
    "name",
    ...placeMembers.filter((member) => offered.includes(member) || used.includes(member)),
    ...usual,
    ...others,
  ];
}
