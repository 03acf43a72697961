// Adding, renaming and removing products, which every object by product must follow.
import { legs } from "./legs";
import { withoutItem } from "./lists";
import { idsOf, inScenarios, type Renaming, renaming, withKeys, withWhatIfs } from "./node-edits";
import { listAt, withAll, withValue } from "./pointer";

/** The members that may be, or must be, an object by product. */
export const byProductMembers = [
  "demand",
  "demand_stddev",
  "price",
  "price_elasticity",
  "shortage_cost",
  "product_cost",
  "processing_cost",
  "handling_cost",
  "product_capacity",
];

const sites = ["/network/suppliers/*", "/network/centers/*", "/network/greenfield"];
const holders = ["/network", "/network/customers/*", ...sites, ...sites.map((site) => `${site}/sizes/*`)];
const demands = ["/network/customers/*/demand", ...inScenarios("demand/*")];
const byProduct = [
  ...holders.flatMap((holder) => byProductMembers.map((member) => `${holder}/${member}`)),
  ...legs.map(({ name }) => `/network/${name}/lanes/*/cost`),
  ...inScenarios("demand/*"),
];

function withReferences(request: unknown, rename: Renaming): unknown {
  return withWhatIfs(
    withAll(request, byProduct, (value) => withKeys(value, rename)),
    "products",
    rename,
  );
}

/** Makes what refers to one id refer to another. The product's own id is left to the caller. */
export function withProductRenamed(request: unknown, from: unknown, to: unknown): unknown {
  return withReferences(request, renaming(from, to));
}

export function withoutProduct(request: unknown, position: number): unknown {
  const ids = idsOf(request, "products");
  const rest = withValue(
    request,
    "/network/products",
    withoutItem(listAt(request, "/network/products"), position),
  );
  const isTwin = ids.filter((id) => id === ids[position]).length > 1;
  return isTwin ? rest : withReferences(rest, renaming(ids[position], undefined));
}

/** "product 2", or the next such id that is free. */
export function freshId(noun: string, taken: readonly string[]): string {
  let number = taken.length + 1;
  while (taken.includes(`${noun} ${number}`)) number++;
  return `${noun} ${number}`;
}

/** The first product takes all the demand that there was. */
export function withProduct(request: unknown): unknown {
  const products = listAt(request, "/network/products");
  const id = freshId("product", idsOf(request, "products"));
  const enlarged = withValue(request, "/network/products", [...products, { id }]);
  return products.length > 0
    ? enlarged
    : withAll(enlarged, demands, (demand) => (typeof demand === "number" ? { [id]: demand } : demand));
}
