import { type Column, type Field, type Schema, schemaOf, textsOf } from "@perspec/table";
import type { Dataset, ReadContext, ReadResult } from "@perspec/plugin";
import { conform } from "./columns/conform.ts";
import { USUAL_MARKERS } from "./columns/spelling.ts";

/** More texts than this are not categories. */
const MAX_TEXTS_SEARCHED = 10_000;

/** In a format with nulls of its own, `NA` is a text. It has to stay one in a CSV that is scored. */
function sparingMarkers(field: Field, column: Column): Field {
  if (column.type !== "text" || column.dictionary.length > MAX_TEXTS_SEARCHED) return field;
  const texts = new Set(textsOf(column.dictionary));
  const missingMarkers = USUAL_MARKERS.filter((marker) => marker === "" || !texts.has(marker));
  return missingMarkers.length < USUAL_MARKERS.length ? { ...field, missingMarkers } : field;
}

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
  const schema = (table === result.table && result.schema) ||
    schemaOf(table).map((field) => sparingMarkers(field, table.column(field.name)));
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
