import { select } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity, zoomTransform, type ZoomTransform } from "d3-zoom";
import type { RefObject } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Layout, Position } from "./layout";

interface Zoom {
  transform: ZoomTransform;
  scaleBy: (factor: number) => void;
  centerOn: (position: Position) => void;
}

/** The wheel alone, and one finger on a picture that is not zoomed, are left to scroll the page. */
function isForZoom(this: SVGSVGElement, event: MouseEvent | TouchEvent): boolean {
  if ("touches" in event) return event.touches.length > 1 || zoomTransform(this).k > 1;
  return event.type === "wheel" ? event.ctrlKey || event.metaKey : event.button === 0;
}

export function useZoom(svg: RefObject<SVGSVGElement>, { width, height }: Layout): Zoom {
  const [transform, setTransform] = useState(zoomIdentity);
  const behaviour = useMemo(() => {
    const extent: [Position, Position] = [
      [0, 0],
      [width, height],
    ];
    return zoom<SVGSVGElement, unknown>()
      .extent(extent)
      .translateExtent(extent)
      .scaleExtent([1, 64])
      .clickDistance(4)
      .filter(isForZoom)
      .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => setTransform(event.transform));
  }, [width, height]);
  useEffect(() => {
    if (svg.current) behaviour.scaleTo(select(svg.current).call(behaviour), 1);
  }, [svg, behaviour]);
  return {
    transform,
    scaleBy: (factor) => svg.current && behaviour.scaleBy(select(svg.current), factor),
    centerOn: ([x, y]) => svg.current && behaviour.translateTo(select(svg.current), x, y),
  };
}
