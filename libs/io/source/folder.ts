import { counted, listed, UserError } from "@perspec/diagnostics";
import type { Dataset, DataSource, ReadContext, Reader } from "@perspec/plugin";
import {
  type Column,
  type Field,
  type Schema,
  schemaOf,
  takeColumn,
  textColumn,
} from "@perspec/table";
import { stackDatasets } from "../append_rows.ts";
import { typedFields } from "../columns/column_rule.ts";
import { conform } from "../columns/conform.ts";
import { inferMixed } from "../columns/infer_types.ts";
import { inheritReading } from "../columns/describe.ts";
import { checkTableSize } from "../limits.ts";
import type { Part } from "./find_files.ts";
import { OpenPart, type PartData } from "./open_part.ts";
import type { SparkFile } from "./spark_partitions.ts";

/** What the first part showed holds for the rest, of which some may be too short to tell. */
export function following(source: DataSource, { format, detected }: Dataset): DataSource {
  if (format !== "csv") return { ...source, format };
  const { header, delimiter, decimal } = detected;
  // A decimal point is also what is assumed where nothing shows.
  return { header, delimiter, ...(decimal === "," && { decimal }), ...source, format };
}

/** Adds the columns that the folders of `parts[position]` stand for. Types suit all the parts. */
export function withKeys(
  dataset: Dataset,
  parts: readonly Part[],
  position: number,
  { like }: ReadContext,
): Dataset {
  const { keys } = parts[position];
  if (keys.length === 0) return dataset;
  const rows = new Uint32Array(dataset.table.rows).fill(position);
  const columns = keys.map(([name]): [string, Column] => {
    const texts = textColumn(parts.map((part) => new Map(part.keys).get(name)));
    const typed = typedFields(like).has(name)
      ? texts
      : inferMixed(name, texts, () => ({ file: parts[position].path })).column;
    return [name, takeColumn(typed, rows)];
  });
  const table = conform({ ...dataset, table: dataset.table.withAll(columns) }, { like });
  return { ...dataset, table, schema: inheritReading(schemaOf(table), dataset.schema) };
}

/** If parts give a column different types: fields that bind those to text, and bind no others. */
function reconciled(datasets: readonly Dataset[]): Schema | undefined {
  const types = new Map<string, Set<string>>();
  for (const { name, type, empty } of datasets.flatMap(({ schema }) => schema)) {
    if (!types.has(name)) types.set(name, new Set());
    if (!empty && type !== "vector") types.get(name)!.add(type);
  }
  const fields = [...types].map(([name, { size }]): Field => ({
    name,
    type: "text",
    empty: size < 2,
  }));
  return fields.some(({ empty }) => !empty) ? fields : undefined;
}

function checkSameColumns(first: Dataset, other: Dataset, file: string): void {
  const [wanted, found] = [first, other].map(({ table }) => table.names.toSorted());
  // JSON leaves out what is missing, so a part may lack a whole column.
  if (first.format === "jsonl" || wanted.join("\0") === found.join("\0")) return;
  throw new UserError({
    message: `This part has the columns ${listed(other.table.names)}, but the first has ` +
      listed(first.table.names),
    hint: "Keep only the parts of one table in the folder.",
    location: { file },
  });
}

/** The rows of all the part files in a folder. */
export async function readFolder(
  parts: readonly Part[],
  source: DataSource,
  readers: readonly Reader[],
  context: ReadContext,
): Promise<{ dataset?: Dataset; files: (SparkFile | undefined)[] }> {
  const read: PartData[] = [];
  const filled: Dataset[] = [];
  let rows = 0, cells = 0;
  for (const [position, part] of parts.entries()) {
    const opened = await OpenPart.open(
      part,
      filled[0] ? following(source, filled[0]) : source,
      readers,
    );
    if (await opened.isBlank()) continue;
    const data = await opened.read(context);
    read.push(data);
    const { table } = data.dataset;
    if (table.rows === 0) continue;
    filled.push(withKeys(data.dataset, parts, position, context));
    checkSameColumns(filled[0], filled.at(-1)!, part.path);
    checkTableSize(
      rows += table.rows,
      16 * (cells += table.rows * table.names.length),
      source.path,
    );
  }
  if (filled.length === 0) return { files: [] };
  // Numbers cannot be turned back into the texts that they were, so those parts are read again.
  const like = context.like ? undefined : reconciled(filled);
  if (like) return readFolder(parts, following(source, filled[0]), readers, { like });
  const dataset = stackDatasets(filled);
  const notes = [{
    severity: "note" as const,
    code: "files-read",
    message: `Read ${counted(parts.length, "part file")}.`,
  }, ...dataset.notes];
  return { dataset: { ...dataset, notes }, files: read.map(({ spark }) => spark) };
}
