import { quoted, UserError } from "@perspec/diagnostics";
import type { Dataset } from "@perspec/plugin";
import { type ColumnType, type Field, isMissing, rowsWhere } from "@perspec/table";
import { whyUnfit } from "./unfit_columns.ts";
import { stageLines, yamlOf } from "./yaml_text.ts";

/** Centring writes out every zero, which is worth it only for so many entries. */
const MAX_CENTRED_ENTRIES = 2e7;
const MAX_CENTRED_WIDTH = 500;

/** The columns to learn from, and the others with the reason for each. */
function sortColumns({ table, schema }: Dataset, label: string) {
  const labels = table.column(label);
  const labelled = table.take(rowsWhere(table.rows, (row) => !isMissing(labels, row)));
  const kept: Field[] = [];
  const dropped = new Map<string, string>();
  for (const field of schema.filter(({ name }) => name !== label)) {
    const why = whyUnfit(field, labelled.column(field.name), labelled.rows);
    if (why) dropped.set(field.name, why);
    else kept.push(field);
  }
  if (kept.length > 0) return { kept, dropped };
  const reasons = [...dropped].slice(0, 5).map(([name, why]) => `${quoted(name)}: ${why}.`);
  throw new UserError({
    message: "The data has no column to learn from",
    hint: reasons.join(" ") || "It holds the label alone.",
  });
}

function suitsCentring(fields: readonly Field[], rows: number): boolean {
  const width = fields.reduce((sum, field) => sum + (field.width ?? field.categories ?? 1), 0);
  return width <= MAX_CENTRED_WIDTH && width * rows <= MAX_CENTRED_ENTRIES;
}

/** A name for a new column: this one, or the like if the data has it already. */
function freeName({ table }: Dataset, wanted: string): string {
  let name = wanted;
  while (table.has(name)) name += "_";
  return name;
}

/** The lines under `stages`, which lead to the vector column `features`. */
export function starterStages(dataset: Dataset, label: string, features: string): string[] {
  const { kept, dropped } = sortColumns(dataset, label);
  const ofType = (type: ColumnType): Field[] => kept.filter((field) => field.type === type);
  const namesOf = (fields: readonly Field[]): string[] => fields.map(({ name }) => name);
  const vector = features === "features" ? undefined : features;
  const lines: string[] = [];
  function add(comments: string[], name: string, options: Record<string, unknown>): void {
    lines.push(...comments.map((comment) => `  # ${comment}`), ...stageLines(name, options));
  }

  if (dropped.size > 0) {
    const reasons = [...dropped].map(([name, why]) => `  ${yamlOf(name)}: ${why}.`);
    add(["Columns that a model cannot learn from as they are.", ...reasons], "drop", {
      columns: [...dropped.keys()],
    });
  }
  const gappyVectors = namesOf(ofType("vector").filter(({ missing }) => missing));
  const lacks = gappyVectors.length > 0
    ? "with no label or with a gap in a vector"
    : "with no label";
  add([`Leave out rows ${lacks}.`], "dropMissing", { columns: [label, ...gappyVectors] });
  if (ofType("number").length > 0) {
    add(["Fill gaps in numbers."], "impute", { columns: "numeric", strategy: "median" });
  }
  if (ofType("boolean").length > 0) {
    const columns = namesOf(ofType("boolean"));
    add(["Fill gaps in truth values."], "impute", { columns, strategy: "mode" });
  }
  const scaling = "A network learns best from inputs of like size.";
  // Scaling a category's slots would blow up the rare ones, and centring would fill in their zeros.
  const scalesNumbersAlone = ofType("text").length > 0 && ofType("vector").length === 0;
  if (scalesNumbersAlone && ofType("number").length > 0) {
    const numbers = freeName(dataset, "numbers");
    add([`${scaling} Gather the numbers, and scale them.`], "assemble", {
      columns: "numeric",
      as: numbers,
    });
    add([], "standardScale", { column: numbers, withMean: true });
    add([], "drop", { columns: "numeric" });
  }
  if (ofType("text").length > 0) {
    const comment = "Give each category a slot. A missing or unseen one becomes all zeros.";
    add([comment], "oneHot", { columns: "text", handleInvalid: "keep" });
  }
  if (kept.length > 1 || kept[0].name !== features || kept[0].type !== "vector") {
    const comment = "Join every column but the label into the vector that the model reads.";
    add([comment], "assemble", { columns: "all", as: vector });
  }
  if (!scalesNumbersAlone) {
    const withMean = suitsCentring(kept, dataset.table.rows);
    add([scaling], "standardScale", { column: vector, withMean });
  }
  return lines;
}
