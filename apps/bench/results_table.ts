import type { Measurement } from "./measure.ts";

function threeDigits(value: number): number {
  return Number(value.toPrecision(3));
}

function duration(seconds: number): string {
  if (seconds < 1e-3) return `${threeDigits(seconds * 1e6)} µs`;
  return seconds < 0.1 ? `${threeDigits(seconds * 1e3)} ms` : `${threeDigits(seconds)} s`;
}

/** A Markdown table, with each time as a ratio to the first. Columns that no row fills are left out. */
export function resultsTable(rows: readonly (Measurement & { readonly name: string })[]): string {
  const columns = Object.entries<(row: typeof rows[number]) => string | undefined>({
    "": ({ name }) => name,
    Time: ({ seconds }) => duration(seconds),
    Ratio: ({ seconds }) => `${threeDigits(seconds / rows[0].seconds)} ×`,
    "Peak memory": ({ bytes }) => bytes ? `${Math.round(bytes / 1e6)} MB` : undefined,
    Accuracy: ({ accuracy }) => accuracy?.toFixed(4),
    "ROC AUC": ({ rocAuc }) => rocAuc?.toFixed(4),
  }).filter(([, cellOf]) => rows.some(cellOf));
  return [
    columns.map(([title]) => title),
    columns.map(([title]) => title ? "---:" : "---"),
    ...rows.map((row) => columns.map(([, cellOf]) => cellOf(row) ?? "")),
  ].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}
