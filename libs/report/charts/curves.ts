import * as Plot from "@observablehq/plot";
import type { ClassCurves } from "@perspec/metrics";
import type { Html } from "../html.ts";
import { draw } from "./draw.ts";

export interface CurveSeries {
  readonly name: string;
  readonly colour: string;
  readonly curves: ClassCurves;
}

const GUIDE = { stroke: "var(--muted)", strokeWidth: 1, strokeDasharray: "4 3" };
const DIAGONAL = [[0, 0], [1, 1]];

function unitSquare(
  xLabel: string,
  yLabel: string,
  guide: readonly number[][],
  series: readonly CurveSeries[],
  marksOf: (curves: ClassCurves, style: Plot.LineOptions) => Plot.Markish,
): Html {
  const axis = { domain: [0, 1], ticks: 5, tickSize: 0, grid: true, labelArrow: false } as const;
  const strokeWidth = series.length > 3 ? 1.5 : 2.25;
  return draw(`${yLabel} against ${xLabel.toLowerCase()}`, {
    height: 310,
    marginLeft: 32,
    marginRight: 12,
    marginTop: 28,
    marginBottom: 38,
    x: { ...axis, label: xLabel, labelAnchor: "center", tickPadding: 8 },
    y: { ...axis, label: yLabel, tickPadding: 8 },
    r: { range: [1.5, 6] },
    marks: [
      Plot.line(guide, GUIDE),
      // The first series is drawn last, so that nothing hides it.
      ...series.toReversed()
        .map(({ curves, colour }) => marksOf(curves, { stroke: colour, strokeWidth })),
    ],
  });
}

export function rocChart(series: readonly CurveSeries[]): Html {
  return unitSquare("False-positive rate", "Recall", DIAGONAL, series, ({ roc }, style) => {
    return Plot.line(roc, style);
  });
}

export function precisionRecallChart(series: readonly CurveSeries[]): Html {
  const { share } = series[0].curves;
  const oneClass = series.every(({ curves }) => curves.class === series[0].curves.class);
  const chance = oneClass ? [[0, share], [1, share]] : [];
  return unitSquare("Recall", "Precision", chance, series, ({ precisionRecall }, style) => {
    // In steps, which is the shape whose area is average precision.
    const points = [[0, precisionRecall[0]?.[1]], ...precisionRecall];
    return Plot.line(points, { ...style, curve: "step-before" });
  });
}

export function calibrationChart(series: readonly CurveSeries[]): Html {
  const at = { x: "predicted", y: "observed" };
  return unitSquare(
    "Predicted probability",
    "Observed share",
    DIAGONAL,
    series,
    (curves, style) => [
      Plot.line(curves.calibration, {
        ...at,
        ...style,
        strokeOpacity: series.length > 6 ? 0.35 : 1,
      }),
      Plot.dot(curves.calibration, { ...at, r: "rows", fill: style.stroke }),
    ],
  );
}
