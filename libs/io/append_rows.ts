import { schemaOf } from "@perspec/table";
import type { Dataset } from "@perspec/plugin";
import { conform } from "./columns/conform.ts";
import { stackTables } from "./columns/stack.ts";
import { withMarkers } from "./complete.ts";

/** Datasets one below the other, with their rows numbered afresh. The first speaks for them all. */
export function stackDatasets(parts: readonly Dataset[], names?: readonly string[]): Dataset {
  // Only these are kept, so that the parts' columns can be freed.
  const places = parts.map(({ table: { rowIds }, locate }) => ({ rowIds, locate }));
  const locate: Dataset["locate"] = (row, column) => {
    let part = 0;
    while (part < places.length - 1 && row >= places[part].rowIds.length) {
      row -= places[part++].rowIds.length;
    }
    return places[part].locate(places[part].rowIds[row], column);
  };
  const table = stackTables(parts.map((part) => part.table), locate, names);
  const warnings = parts.flatMap((part) => part.warnings);
  return {
    table,
    schema: withMarkers(schemaOf(table), parts[0].schema),
    format: parts[0].format,
    detected: parts[0].detected,
    notes: [...new Set(parts.flatMap((part) => part.notes))],
    warnings: [...new Map(warnings.map((warning) => [warning.message, warning])).values()],
    locate,
  };
}

/**
 * The rows of `first`, then those of `second`, whose columns are matched by name and given the same
 * types. Its extra columns are left out, and those that it lacks are missing.
 */
export function appendRows(first: Dataset, second: Dataset): Dataset {
  const table = conform(second.table, first.schema, second.locate);
  const all = stackDatasets([first, { ...second, table }], first.table.names);
  const schema = all.schema.map((field, i) => {
    const { notNumber } = first.schema[i];
    return notNumber ? { ...field, notNumber } : field;
  });
  return { ...all, schema, sparkPartitions: first.sparkPartitions };
}
