import type { PublicSet } from "../public_sets.ts";

export interface Scores {
  readonly logLoss: number;
  readonly accuracy: number;
  readonly seconds: number;
}

export type ScoredSet = PublicSet & Readonly<Record<"auto" | "catboost" | "lightgbm", Scores>>;

export function mean(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function markdown(header: readonly string[], rows: readonly (readonly (string | number)[])[]) {
  return [header, header.map((_, i) => i === 0 ? "---" : "---:"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return mean([sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]]);
}

function compareWithPeer(sets: readonly ScoredSet[], peer: "catboost" | "lightgbm") {
  const ratios = (key: keyof Scores) => sets.map((set) => set.auto[key] / set[peer][key]);
  const means = (key: keyof Scores) =>
    (["auto", peer] as const).map((model) => mean(sets.map((set) => set[model][key])));
  const count = (values: number[], limit: number): string =>
    `${values.filter((value) => value < limit).length} of ${sets.length}`;
  const [ours, theirs] = means("seconds");
  return {
    "Log loss, geometric mean of the ratios": Math.exp(mean(ratios("logLoss").map(Math.log)))
      .toFixed(3),
    "Log loss, median of the ratios": median(ratios("logLoss")).toFixed(3),
    "Sets with the lower log loss": count(ratios("logLoss"), 1),
    "Mean accuracy, auto / peer": means("accuracy").map((x) => x.toFixed(4)).join(" / "),
    "Processor time, ratio of the sums": (ours / theirs).toFixed(2),
    "Sets in under half the time": count(ratios("seconds"), 0.5),
  };
}

/** How `auto` compares with one peer, on each half and on all sets. */
export function summaryTable(sets: readonly ScoredSet[], peer: "catboost" | "lightgbm"): string {
  const halves = [...Map.groupBy(sets, ({ half }) => half as string)];
  const groups = halves.length > 1 ? [...halves, ["all", sets] as const] : halves;
  const columns = groups.map(([, own]) => Object.entries(compareWithPeer(own, peer)));
  return markdown(
    [`auto against ${peer}`, ...groups.map(([name]) => name)],
    columns[0].map(([title], i) => [title, ...columns.map((column) => column[i][1])]),
  );
}

export function setsTable(sets: readonly ScoredSet[]): string {
  const peers = ["CatBoost", "LightGBM"];
  return markdown(
    ["Set", "Rows", "Columns", "Classes", "Log loss", ...peers, "Accuracy", ...peers]
      .concat("Seconds", peers),
    sets.map(({ name, rows, columns, classes, auto, catboost, lightgbm }) => {
      const cells = (key: keyof Scores, digits: number): string[] =>
        [auto, catboost, lightgbm].map((scores) => scores[key].toFixed(digits));
      const size = [rows.toLocaleString("en-US"), columns, classes];
      return [
        name,
        ...size,
        ...cells("logLoss", 4),
        ...cells("accuracy", 3),
        ...cells("seconds", 1),
      ];
    }),
  );
}
