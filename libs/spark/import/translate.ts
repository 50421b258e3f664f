import { z } from "zod";
import { quoted, type Warning } from "@perspec/diagnostics";
import type { ImputeState, IndexState, OneHotState, PcaState } from "@perspec/features";
import type { FittedCall } from "@perspec/runtime";
import type { Columns } from "./columns.ts";
import { labelsOf, spellNumbers } from "./indexer_labels.ts";
import { double, savedColumns, savedVector } from "./linear_algebra.ts";
import { damaged, learnedBy, paramsOf, refusal } from "./saved_stage.ts";
import { columnName, type WiredStage } from "./wiring.ts";

/** Turns one of Spark's stages into built-in ones that give the same answers. */
type Translator = (
  stage: WiredStage,
  columns: Columns,
  warn: (warning: Warning) => void,
) => Promise<FittedCall[]> | FittedCall[];

const invalidHandling = z.enum(["error", "skip", "keep"]);

function naming({ wires }: WiredStage): { columns: string[]; as: string[] } {
  return { columns: wires.map(({ inputs }) => inputs[0]), as: wires.map(({ output }) => output) };
}

const stringIndexer: Translator = async (stage, columns) => {
  const { handleInvalid, stringOrderType: order } = paramsOf(stage, {
    handleInvalid: invalidHandling,
    stringOrderType: z.string().default("frequencyDesc"),
  });
  const categories: IndexState["categories"][number][] = [];
  for (const { inputs: [name], position } of stage.wires) {
    const labels = await labelsOf(stage, position);
    const type = columns.typeOf(name, spellNumbers(labels) ? "number" : "text");
    const numbers = labels.map(Number);
    if (type !== "text" && (numbers.includes(NaN) || new Set(numbers).size < labels.length)) {
      throw refusal(
        stage,
        `the categories of ${quoted(name)} are not distinct numbers, or NaN is among them`,
        `Perspec takes NaN as missing. To match them as text, pass --type ${name}=text.`,
      );
    }
    categories.push(type === "text" ? labels : numbers);
  }
  for (const { output } of stage.wires) columns.make(output, "number");
  const options = { ...naming(stage), order, handleInvalid };
  return [{ name: "index", options, state: { categories } satisfies IndexState }];
};

const oneHotEncoder: Translator = async (stage, columns) => {
  const { handleInvalid, dropLast } = paramsOf(stage, {
    handleInvalid: invalidHandling,
    dropLast: z.boolean(),
  });
  const { categorySizes } = await learnedBy(stage, z.object({ categorySizes: z.array(z.int()) }));
  const categories = stage.wires.map(({ inputs: [name], output, position }) => {
    const size = categorySizes[position];
    if (size === undefined) throw damaged(stage.folder, `it has no size for ${quoted(name)}`);
    columns.typeOf(name, "number");
    columns.make(output, "vector", size + Number(handleInvalid === "keep") - Number(dropLast));
    return size;
  });
  const options = { ...naming(stage), dropLast, order: "frequencyDesc", handleInvalid };
  return [{ name: "oneHot", options, state: { categories } satisfies OneHotState }];
};

const imputer: Translator = async (stage, columns, warn) => {
  const { strategy, missingValue } = paramsOf(stage, {
    strategy: z.string().toLowerCase(),
    missingValue: z.union([z.number(), z.string()]),
  });
  if (missingValue !== "NaN") {
    throw refusal(
      stage,
      `missingValue is ${missingValue}, but Perspec fills only cells that are missing`,
      "Replace that value with null before the pipeline, and fit it again.",
    );
  }
  const surrogates = await learnedBy(stage, z.record(columnName, double));
  const fills = stage.wires.map(({ inputs: [name], output }) => {
    const fill = new Map(Object.entries(surrogates)).get(name);
    if (fill === undefined) throw damaged(stage.folder, `it has no value for ${quoted(name)}`);
    const type = columns.typeOf(name, "number");
    if (!Number.isInteger(fill) && !columns.isCertain(name)) {
      warn({
        code: "import-column-type",
        message: `Gaps in ${quoted(name)} are filled with ${fill}. If that column held integers, ` +
          `Spark fills them with ${Math.trunc(fill)}, but it does not save the type. Settle it ` +
          `with --type ${name}=integer or --type ${name}=number.`,
      });
    }
    columns.make(output, type);
    return type === "integer" ? Math.trunc(fill) : fill;
  });
  const options = { ...naming(stage), strategy };
  return [{ name: "impute", options, state: { fills } satisfies ImputeState }];
};

const vectorAssembler: Translator = (stage, columns, warn) => {
  const { handleInvalid } = paramsOf(stage, { handleInvalid: invalidHandling });
  const [{ inputs, output }] = stage.wires;
  columns.assemble(stage, output, inputs);
  if (handleInvalid === "keep") {
    warn({
      code: "import-missing-values",
      message: "VectorAssembler has handleInvalid keep, so for a row with a missing number " +
        "Spark's probabilities are NaN. Perspec stops at such a row; fill or remove it first.",
    });
  }
  const assemble = { name: "assemble", options: { columns: inputs, as: output }, state: undefined };
  if (handleInvalid !== "skip") return [assemble];
  return [{ name: "dropMissing", options: { columns: inputs }, state: undefined }, assemble];
};

const pca: Translator = async (stage, columns) => {
  const { pc: components } = await learnedBy(stage, z.object({ pc: savedColumns }));
  const [{ inputs: [column], output }] = stage.wires;
  columns.needWidth(stage, column, components[0].length);
  columns.make(output, "vector", components.length);
  const options = { column, as: output, k: components.length };
  return [{ name: "pca", options, state: { components } satisfies PcaState }];
};

const standardScaler: Translator = async (stage, columns) => {
  const flags = paramsOf(stage, { withMean: z.boolean(), withStd: z.boolean() });
  const state = await learnedBy(stage, z.object({ mean: savedVector, std: savedVector }));
  const [{ inputs: [column], output }] = stage.wires;
  columns.needWidth(stage, column, state.std.length);
  columns.make(output, "vector", state.std.length);
  return [{ name: "standardScale", options: { column, as: output, ...flags }, state }];
};

/** By the name of Spark's class. */
export const TRANSLATORS: ReadonlyMap<string, Translator> = new Map([
  ["StringIndexerModel", stringIndexer],
  ["OneHotEncoderModel", oneHotEncoder],
  ["ImputerModel", imputer],
  ["VectorAssembler", vectorAssembler],
  ["PCAModel", pca],
  ["StandardScalerModel", standardScaler],
]);
