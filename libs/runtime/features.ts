import { quoted, UserError } from "@perspec/diagnostics";
import { forEachEntry, type Numbers, type Table, type VectorColumn } from "@perspec/table";

function allFinite(values: Numbers): boolean {
  if (!(values instanceof Float64Array || Array.isArray(values))) return true;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

/** The column that a model reads. A missing or infinite entry is an error at its row. */
export function featuresOf(table: Table, name: string): VectorColumn {
  const features = table.column(name, "vector");
  const stored = features.parts.map((part) => part.kind === "oneHot" ? part.scale : part.values);
  if (stored.every((values) => !values || allFinite(values))) return features;
  for (let row = 0; row < features.rows; row++) {
    forEachEntry(features, row, (index, value) => {
      if (Number.isFinite(value)) return;
      const missing = Number.isNaN(value);
      throw new UserError({
        message: `Entry ${index + 1} of ${quoted(name)} is ${missing ? "missing" : "infinite"}`,
        hint: missing
          ? "Leave such rows out with dropMissing, or fill the gaps with impute."
          : "Correct the value, or remove the row.",
        cell: { row: table.rowIds[row], column: name },
      });
    });
  }
  return features;
}
