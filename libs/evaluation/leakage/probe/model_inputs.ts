import { applyStage, stageFitContext } from "@perspec/plugin";
import { rowRange, Table, takeColumn } from "@perspec/table";
import type { FeatureStage, LeakContext } from "../input.ts";
import { columnVariables, type Variable } from "../variables.ts";

/** A column as it is in the data, or as one stage made it. */
interface Version {
  readonly name: string;
  /** How many stages have run when it is made. */
  readonly step: number;
  readonly inputs: readonly Version[];
  /** The columns of the data that it is made from. */
  readonly sources: readonly string[];
}

/** Gives what the model reads of these columns of the data. */
export type InputReader = (columns: readonly string[]) => Variable[];

/** The versions that the model reads, and the features that no stage of this pipeline leads to. */
function traceOutputs({ features, pipeline }: LeakContext): Version[] {
  const original = (name: string): Version => ({ name, step: 0, inputs: [], sources: [name] });
  const latest = new Map<string, Version>();
  const find = (name: string): Version =>
    latest.get(name) ?? latest.set(name, original(name)).get(name)!;
  pipeline?.stages.forEach(({ makes }, i) => {
    const made = makes.map(({ name, from = [] }): Version => {
      const inputs = from.map(find);
      const sources = [...new Set(inputs.flatMap((input) => input.sources))];
      return { name, step: i + 1, inputs, sources };
    });
    for (const version of made) latest.set(version.name, version);
  });
  const outputs = pipeline?.outputs.map(find) ?? [];
  const reached = new Set(outputs.flatMap(({ sources }) => sources));
  return [...outputs, ...features.filter((name) => !reached.has(name)).map(original)];
}

/**
 * The table after a stage. The stage is skipped, and its columns are absent, if it learns from the
 * label, leaves rows out or fails. It may fail on rows that a skipped stage would have left out.
 */
function runStage(
  { stage, options, makes }: FeatureStage,
  table: Table,
  { pipeline }: LeakContext,
): Table {
  const skipped = table.drop(makes.map(({ name }) => name));
  if (stage.usesLabel) return skipped;
  try {
    const context = stageFitContext(table, { sparkVersion: pipeline!.sparkVersion });
    const state = stage.fit?.(table, options, context);
    const output = applyStage({ stage, options, state }, table, context);
    return output.rows === table.rows ? output : skipped;
  } catch {
    return skipped;
  }
}

/**
 * Runs the experiment's stages on these rows, without their labels. Where a stage's output is absent,
 * or is also made from a column that was not asked for, the stage's inputs take its place.
 */
export function modelInputs(context: LeakContext, rows: Uint32Array): InputReader {
  const { table, label, pipeline } = context;
  const outputs = traceOutputs(context);
  const columns = table.names.filter((name) => name !== label.column)
    .map((name) => [name, takeColumn(table.column(name), rows)] as const);
  const tables = [Table.of(columns, rowRange(0, rows.length))];

  function tableAfter(step: number): Table {
    while (tables.length <= step) {
      tables.push(runStage(pipeline!.stages[tables.length - 1], tables.at(-1)!, context));
    }
    return tables[step];
  }

  return (names) => {
    const wanted = new Set(names);
    const seen = new Set<Version>();
    function read(version: Version): Variable[] {
      const { name, step, inputs, sources } = version;
      if (seen.has(version) || !sources.some((one) => wanted.has(one))) return [];
      seen.add(version);
      if (!sources.every((one) => wanted.has(one)) || !tableAfter(step).has(name)) {
        return inputs.flatMap(read);
      }
      const source = step > 0 && sources.length === 1 ? sources[0] : undefined;
      return columnVariables(name, tableAfter(step).column(name))
        .map((variable) => ({ ...variable, source }));
    }
    return outputs.flatMap(read);
  };
}
