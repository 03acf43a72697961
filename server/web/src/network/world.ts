// The outline of every country, from a file in the program.
import { geoDistance, geoPath } from "d3-geo";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import type { Layout, Position } from "./layout";

/** A mainland or an island, and a circle on the globe that holds it. */
interface Land {
  rings: number[][][];
  middle: Position;
  radius: number;
}

const radiansPerDegree = Math.PI / 180;

function landOf(rings: number[][][]): Land {
  let [west, south, east, north] = [180, 90, -180, -90];
  for (const point of rings[0] ?? []) {
    west = Math.min(west, point[0] ?? 0);
    east = Math.max(east, point[0] ?? 0);
    south = Math.min(south, point[1] ?? 0);
    north = Math.max(north, point[1] ?? 0);
  }
  // No point is further than the way along a meridian and then a parallel.
  const radius = ((east - west + north - south) / 2) * radiansPerDegree;
  return { rings, middle: [(west + east) / 2, (south + north) / 2], radius };
}

async function fetchWorld(): Promise<Land[]> {
  const topology = (await (await fetch("assets/outline.json")).json()) as Topology<{
    countries: GeometryCollection;
  }>;
  return feature(topology, topology.objects.countries).features.flatMap(({ geometry }) => {
    if (geometry.type === "Polygon") return landOf(geometry.coordinates);
    return geometry.type === "MultiPolygon" ? geometry.coordinates.map(landOf) : [];
  });
}

let world: Promise<Land[]> | undefined;

export function loadWorld(): Promise<Land[]> {
  world ??= fetchWorld().catch((error: unknown) => {
    world = undefined;
    throw error;
  });
  return world;
}

/** SVG path data for what a map has in view. Projecting is slow, so far-off lands are left out first. */
export function outlinePath(
  lands: readonly Land[],
  { projection, width, height, view }: Layout,
): string | null {
  if (!projection) return null;
  const near = lands.filter(
    ({ middle, radius }) => !view || geoDistance(middle, view.middle) <= radius + view.radius,
  );
  const path = geoPath(
    projection.clipExtent([
      [-2, -2],
      [width + 2, height + 2],
    ]),
  ).digits(2);
  const data = path({
    type: "GeometryCollection",
    geometries: near.map(({ rings }) => ({ type: "Polygon", coordinates: rings })),
  });
  projection.clipExtent(null);
  return data;
}
