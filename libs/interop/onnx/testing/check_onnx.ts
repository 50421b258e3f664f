import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { UserError } from "@perspec/diagnostics";
import {
  applyStage,
  modelLookup,
  predictedClasses,
  type Registry,
  transformContext,
} from "@perspec/plugin";
import { readFeatures, type TrainedModel } from "@perspec/runtime";
import { denseRow, type Table } from "@perspec/table";
import { encodeModel } from "../protobuf.ts";
import { buildOnnx } from "../to_onnx.ts";

const python = process.env.PERSPEC_PYTHON;
const script = fileURLToPath(new URL("./run_models.py", import.meta.url));

/** Whether `checkOnnx` can run. Pass its negation to `Deno.test` as `ignore`. */
export const hasOnnxRuntime: boolean = Boolean(python);

export interface OnnxCase {
  readonly trained: TrainedModel;
  /** The rows to score. They may be ones that Perspec rejects or leaves out. */
  readonly table: Table;
  readonly title?: string;
}

/** What ONNX Runtime gave. `null` stands for NaN. */
export interface OnnxOutcome {
  readonly inputs: readonly string[];
  readonly metadata: Readonly<Record<string, string>>;
  readonly labels: readonly (string | number | null)[];
  readonly probabilities: readonly (number | null)[][];
  readonly features: readonly (number | null)[][];
  /** How many rows got no answer, from it and from Perspec alike. */
  readonly unanswered: number;
}

type Answer = { features: Float64Array; probabilities: Float64Array };

/** Perspec's answer for one row; none if it rejects the row or leaves it out. */
function ownAnswer(registry: Registry, trained: TrainedModel, row: Table): Answer | undefined {
  try {
    for (const { name, options, state } of trained.stages) {
      const stage = registry.get("stage", name);
      row = applyStage({ stage, options, state }, row, transformContext(trained));
    }
    if (row.rows === 0) return undefined;
    const features = readFeatures(row, trained.features);
    const { name, state } = trained.model;
    const output = registry.get("model", name).predict(features, state, modelLookup(registry));
    return { features: denseRow(features, 0), probabilities: output.probabilities };
  } catch (thrown) {
    if (thrown instanceof UserError) return undefined;
    throw thrown;
  }
}

function assertNear(found: readonly (number | null)[], wanted: Float64Array, where: string): void {
  const isNear = (value: number, i: number): boolean =>
    found[i] !== null && Math.abs(found[i] - value) <= 1e-9 * Math.max(1, Math.abs(value));
  assert.ok(
    found.length === wanted.length && wanted.every(isNear),
    `${where}: ${found} ≠ ${wanted}`,
  );
}

function compare(
  { trained, title = trained.model.name }: OnnxCase,
  answers: readonly (Answer | undefined)[],
  output: Omit<OnnxOutcome, "unanswered">,
): OnnxOutcome {
  const { classes } = trained.label;
  answers.forEach((answer, row) => {
    const where = `${title}, row ${row}`;
    if (!answer) {
      assert.deepEqual(
        output.probabilities[row],
        classes.map(() => null),
        `${where} has an answer`,
      );
      const missing = typeof classes[0] === "string" ? output.metadata.missing_text : null;
      return assert.equal(output.labels[row], missing, where);
    }
    assertNear(output.features[row], answer.features, `${where}, features`);
    assertNear(output.probabilities[row], answer.probabilities, `${where}, probabilities`);
    // The label follows from the graph's own probabilities, which may round a tie another way.
    const found = Float64Array.from(output.probabilities[row] as number[]);
    const label = classes[predictedClasses(found, trained.label, trained.threshold)[0]];
    assert.equal(output.labels[row], typeof label === "string" ? label : Number(label), where);
  });
  return { ...output, unanswered: answers.filter((answer) => !answer).length };
}

/**
 * Exports each model, validates it with the `onnx` package and runs it in ONNX Runtime. Features
 * and probabilities must equal Perspec's within 1e-9, row by row. One Python process runs them all.
 */
export async function checkOnnx(
  registry: Registry,
  cases: readonly OnnxCase[],
): Promise<OnnxOutcome[]> {
  const jobs = [];
  const answers: (Answer | undefined)[][] = [];
  for (const { trained, table } of cases) {
    const { graph, model } = await buildOnnx(trained, registry);
    const rows = Array.from(table.rowIds, (_, row) => row);
    const own = rows.map((row) => ownAnswer(registry, trained, table.take([row])));
    const width = own.find((answer) => answer)?.features.length;
    assert.ok(width !== undefined, "Perspec answers none of the rows");
    const name = graph.add("Identity", [graph.column(trained.features).tensor]);
    const outputs = [...model.outputs, { name, type: "double" as const, shape: [width] }];
    answers.push(own);
    jobs.push({
      model: Buffer.from(encodeModel({ ...model, outputs })).toString("base64"),
      columns: trained.inputs.map(({ name }) => rows.map((row) => table.cell(row, name))),
    });
  }
  // JSON has neither infinities nor a negative zero, and NumPy reads both from text.
  const input = JSON.stringify(jobs, (_, value) => {
    if (Object.is(value, -0)) return "-0";
    return value === Infinity || value === -Infinity ? String(value) : value;
  });
  const text = execFileSync(python!, [script], { input, encoding: "utf8", maxBuffer: 2 ** 28 });
  const outputs = JSON.parse(text);
  return cases.map((one, i) => compare(one, answers[i], outputs[i]));
}
