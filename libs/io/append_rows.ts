import { Notices } from "@perspec/diagnostics";
import { schemaOf, Table } from "@perspec/table";
import type { Dataset } from "@perspec/plugin";
import { conform } from "./columns/conform.ts";
import { inheritReading } from "./columns/describe.ts";
import { stackTables } from "./columns/stack.ts";

function stackVerbatim(parts: readonly Table[], table: Table, locate: Dataset["locate"]): Table {
  const stacked = stackTables(parts, locate);
  return stacked.names.length > 0 ? stacked : Table.of([], table.rowIds);
}

/** Datasets one below the other, with their rows numbered afresh. The first gives the format. */
export function stackDatasets(parts: readonly Dataset[], names?: readonly string[]): Dataset {
  // Only these are kept, so that the parts' columns can be freed.
  const origins = parts.map(({ table: { rowIds }, locate }) => ({ rowIds, locate }));
  const locate: Dataset["locate"] = (row, column) => {
    let part = 0;
    while (part < origins.length - 1 && row >= origins[part].rowIds.length) {
      row -= origins[part++].rowIds.length;
    }
    return origins[part].locate(origins[part].rowIds[row], column);
  };
  const table = stackTables(parts.map((part) => part.table), locate, names);
  const written = parts.flatMap(({ verbatim }) => verbatim ?? []);
  const notices = new Notices();
  for (const part of parts.toReversed()) notices.add(...part.notes, ...part.warnings);
  return {
    table,
    ...written.length === parts.length && { verbatim: stackVerbatim(written, table, locate) },
    schema: inheritReading(schemaOf(table), parts[0].schema),
    format: parts[0].format,
    detected: parts[0].detected,
    reading: parts[0].reading,
    notes: notices.notes,
    warnings: notices.warnings,
    locate,
  };
}

/**
 * The rows of `first`, then those of `second`, whose columns are matched by name and given the same
 * types. Its extra columns are left out, and those that it lacks are missing.
 */
export function appendRows(first: Dataset, second: Dataset): Dataset {
  const table = conform(second, { like: first.schema });
  const all = stackDatasets([first, { ...second, table }], first.table.names);
  const schema = all.schema.map((field, i) => {
    const { notNumber } = first.schema[i];
    return notNumber ? { ...field, notNumber } : field;
  });
  return { ...all, schema, sparkPartitions: first.sparkPartitions };
}
