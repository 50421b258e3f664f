import * as Plot from "@observablehq/plot";
import { grouped } from "@perspec/diagnostics";
import type { Html } from "../html.ts";
import { draw } from "./draw.ts";

const MAX_UNITS = 9;

type Unit = readonly [layer: number, height: number];

/** A layer too large to draw whole has a gap in its middle. */
function placeUnits(size: number, layer: number): Unit[] {
  const count = Math.min(size, MAX_UNITS);
  return Array.from({ length: count }, (_, i): Unit => [layer, i - (count - 1) / 2])
    .filter(([, height]) => size <= MAX_UNITS || height !== 0);
}

/** A sketch of a fully connected network, with each layer's size below it. */
export function networkChart(layers: readonly number[]): Html {
  const units = layers.map(placeUnits);
  const links = units.slice(1)
    .flatMap((layer, i) => layer.flatMap((to) => units[i].map((from) => [...from, ...to])));
  const gaps = layers.flatMap((size, layer) => size > MAX_UNITS ? [[layer, 0]] : []);
  const reach = (MAX_UNITS - 1) / 2;
  return draw(`A network with layers of ${layers.join(", ")} units`, {
    height: 210,
    margin: 24,
    marginTop: 10,
    marginBottom: 36,
    axis: null,
    y: { domain: [-reach, reach] },
    marks: [
      Plot.link(links, { x1: "0", y1: "1", x2: "2", y2: "3", strokeWidth: 0.6, opacity: 0.3 }),
      Plot.dot(units.flat(), { r: 6, fill: "var(--series-0)", stroke: "var(--card)" }),
      Plot.text(gaps, { text: () => "⋮", fontSize: 14 }),
      Plot.text(layers, {
        x: (_, layer) => layer,
        text: (size) => grouped(size),
        frameAnchor: "bottom",
        dy: 30,
        fontSize: 14,
        fontWeight: 600,
        fill: "var(--ink)",
      }),
    ],
  });
}
