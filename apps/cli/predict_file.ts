import { defineNote, type Notice, quoted, suggestName, UserError } from "@perspec/diagnostics";
import { streamData } from "@perspec/io";
import { csvPieces, predictionNames } from "@perspec/loop";
import {
  type Dataset,
  type DataSource,
  keptRowIndices,
  type Label,
  type Reader,
} from "@perspec/plugin";
import { BatchScorer, type Predictor } from "@perspec/runtime";
import type { Table } from "@perspec/table";

interface Options {
  readonly readers: readonly Reader[];
  /** The columns to copy to the output, as they were written. */
  readonly keep: readonly string[];
  /** Receives the notes and warnings, once, when their counts are final. */
  report(notice: Notice): void;
}

const keptRenamed = defineNote(
  "kept-column-renamed",
  ({ column, name }: { column: string; name: string }) =>
    `The output has a column ${quoted(column)} of its own, so the kept one is ${quoted(name)}.`,
);

function checkKept({ table, verbatim }: Dataset, keep: readonly string[], file: string): void {
  const problems = keep.filter((name) => !verbatim?.has(name)).map((column) => ({
    code: "unknown-column",
    data: { column },
    message: `There is no column ${quoted(column)} to keep`,
    hint: suggestName(column, table.names),
    location: { file },
  }));
  if (problems.length > 0) throw new UserError(problems);
}

/** The output's header. The kept columns follow `row`. */
function buildHeader([row, ...own]: string[], { keep, report }: Options): string[] {
  const taken = new Set([row, ...own]);
  const kept = keep.map((column) => {
    let name = column;
    while (taken.has(name)) name = `input_${name}`;
    if (name !== column) report(keptRenamed({ column, name }));
    taken.add(name);
    return name;
  });
  return [row, ...kept, ...own];
}

/** JSON rows omit their missing values, so a later batch may lack a column. */
function readCell(table: Table | undefined, row: number, name: string): Label | null {
  return table?.has(name) ? table.cell(row, name) as Label | null : null;
}

/** Scores a file batch by batch, in constant memory, and yields the CSV text of the predictions. */
export async function* predictFile(
  predictor: Predictor,
  source: DataSource,
  options: Options,
): AsyncGenerator<string> {
  const { readers, keep, report } = options;
  const { inputs, reading, labelIsDerived, label: { classes, column, type } } = predictor.trained;
  const like = labelIsDerived ? inputs : [...inputs, { name: column, type }];
  const context = { like, reading, label: column, verbatim: keep };
  const scorer = new BatchScorer(predictor, source.path);
  let labelled: boolean | undefined;
  try {
    for await (const batch of streamData(source, readers, context)) {
      const { table, verbatim, sourceRows = table.rowIds } = batch;
      const { rowIds, predicted, probabilities } = scorer.score(batch);
      if (labelled === undefined) {
        checkKept(batch, keep, source.path);
        labelled = !labelIsDerived && table.has(column);
        const header = buildHeader(predictionNames(classes, labelled), options);
        yield* csvPieces(1, () => header);
      }
      const positions = keptRowIndices(table.rowIds, rowIds);
      yield* csvPieces(rowIds.length, (i) => [
        sourceRows[positions[i]],
        ...keep.map((name) => readCell(verbatim, positions[i], name)),
        ...labelled ? [readCell(table, positions[i], column)] : [],
        classes[predicted[i]],
        ...probabilities.slice(i * classes.length, (i + 1) * classes.length),
      ]);
    }
  } finally {
    scorer.notices().forEach(report);
  }
}
