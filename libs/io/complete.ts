import { type Field, type Schema, schemaOf } from "@perspec/table";
import type { Dataset, ReadContext, ReadResult } from "@perspec/plugin";
import { conform } from "./columns/conform.ts";

/** A reader's result with the types that `like` asks for, and with all that it left out. */
export function complete(
  result: ReadResult,
  format: string,
  file: string,
  { like }: ReadContext,
): Dataset {
  const { detected = {}, notes = [], warnings = [], sparkPartitions } = result;
  const locate = result.locate ?? (() => ({ file }));
  const table = like ? conform(result.table, like, locate) : result.table;
  const schema = (table === result.table && result.schema) || schemaOf(table);
  const dataset = { table, schema, format, detected, notes, warnings, locate };
  return sparkPartitions ? { ...dataset, sparkPartitions } : dataset;
}

/** Fields with the missing markers that their namesakes in `earlier` have. */
export function withMarkers(schema: Schema, earlier: Schema): Field[] {
  const markers = new Map(earlier.map((field) => [field.name, field.missingMarkers]));
  return schema.map((field) => {
    const missingMarkers = markers.get(field.name);
    return missingMarkers ? { ...field, missingMarkers } : field;
  });
}
