import { defineError, quoted, UserError } from "@perspec/diagnostics";
import {
  forEachEntry,
  type Numbers,
  rowLoops,
  type Table,
  type VectorColumn,
} from "@perspec/table";

const nonFiniteFeature = defineError<{ column: string; entry: number; missing: boolean }>(
  "non-finite-feature",
  ({ column, entry, missing }) => ({
    message: `Entry ${entry} of ${quoted(column)} is ${missing ? "missing" : "infinite"}`,
    hint: missing
      ? "Leave such rows out with dropMissing, or fill the gaps with impute."
      : "Correct the value, or remove the row.",
  }),
);

function allFinite(values: Numbers): boolean {
  if (!(values instanceof Float64Array || Array.isArray(values))) return true;
  return rowLoops.firstOutside(values, -Number.MAX_VALUE, Number.MAX_VALUE) < 0;
}

/** The column that a model reads. A missing or infinite entry is an error at its row. */
export function readFeatures(table: Table, name: string): VectorColumn {
  const features = table.column(name, "vector");
  const stored = features.parts.map((part) => part.kind === "oneHot" ? part.scale : part.values);
  if (stored.every((values) => !values || allFinite(values))) return features;
  for (let row = 0; row < features.rows; row++) {
    forEachEntry(features, row, (index, value) => {
      if (Number.isFinite(value)) return;
      const data = { column: name, entry: index + 1, missing: Number.isNaN(value) };
      const cell = { row: table.rowIds[row], column: name };
      throw new UserError(nonFiniteFeature(data, { cell }));
    });
  }
  return features;
}
