// The countries of the world behind a map, from a file in the program, and a scale bar.
import { geoDistance, geoPath, type GeoPermissibleObjects } from "d3-geo";
import type { ZoomTransform } from "d3-zoom";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { feature } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { useLoad } from "../lib/async";
import { exact } from "../lib/format";
import type { Layout } from "./layout";

let countries: Promise<GeoPermissibleObjects> | undefined;

function loadCountries(): Promise<GeoPermissibleObjects> {
  countries ??= fetch("assets/outline.json")
    .then((response) => response.json() as Promise<Topology<{ countries: GeometryCollection }>>)
    .then((world) => feature(world, world.objects.countries))
    .catch((error: unknown) => {
      countries = undefined;
      throw error;
    });
  return countries;
}

interface Props {
  layout: Layout;
  zoom: ZoomTransform;
}

export function Outline({ layout, zoom }: Props): VNode | null {
  const { value: world } = useLoad(loadCountries);
  const path = useMemo(() => {
    const { projection, width, height } = layout;
    if (!world || !projection) return null;
    const drawn = geoPath(
      projection.clipExtent([
        [-2, -2],
        [width + 2, height + 2],
      ]),
    ).digits(2)(world);
    projection.clipExtent(null);
    return drawn;
  }, [world, layout]);
  return path ? <path class="land" d={path} transform={zoom.toString()} /> : null;
}

const earthRadiusKm = 6371.0088;

export function ScaleBar({ layout: { projection, width, height }, zoom }: Props): VNode | null {
  const [from, to] = [0, 1].map((step) => projection?.invert?.(zoom.invert([width / 2 + step, height / 2])));
  if (!from || !to) return null;
  const kmPerPixel = geoDistance(from, to) * earthRadiusKm;
  const power = 10 ** Math.floor(Math.log10(kmPerPixel * 100));
  const km = power * ([5, 2].find((factor) => factor * power <= kmPerPixel * 100) ?? 1);
  if (!(km > 0)) return null;
  return (
    <g class="scale" transform={`translate(12,${height - 12})`}>
      <path d={`M0,-4V0H${km / kmPerPixel}V-4`} />
      <text x="4" y="-9">
        {exact(km)} km
      </text>
    </g>
  );
}
