import { z } from "zod";
import { grouped, type Problem, quoted, UserError } from "@perspec/diagnostics";
import { defineStage } from "@perspec/plugin";
import { type Field, vectorColumn, withFields } from "@perspec/table";
import { fieldsNamed } from "./fields.ts";
import { computeCovariance } from "./vectors/covariance.ts";
import { leadingEigenvectors, matrixPackage } from "./vectors/eigenvectors.ts";
import { finiteTensor, finiteVectors } from "./vectors/finite.ts";
import { vectorOptions } from "./vectors/options.ts";
import { RowEntries } from "./vectors/row_entries.ts";
import { allocateDense, assertWidth, widestShare } from "./vectors/size.ts";

export interface PcaState {
  /** `k` unit vectors as wide as the input, that of the largest variance first. */
  readonly components: readonly Float64Array[];
}

/** The time that the eigenvectors take grows with the cube of the width. */
const MAX_WIDTH = 4096;

function widthProblem(field: Field, k: number): Problem | undefined {
  const { name, width } = field;
  if (width === undefined) return undefined;
  const fact = `${quoted(name)} is ${grouped(width)} wide`;
  if (width > MAX_WIDTH) {
    return {
      code: "vector-too-wide",
      data: { column: name, width, limit: MAX_WIDTH },
      message: `${fact}, but pca takes at most ${grouped(MAX_WIDTH)}${widestShare(field)}`,
      hint: "Use fewer columns, or ones with fewer categories.",
      option: ["column"],
    };
  }
  if (k <= width) return undefined;
  const hint = width > 0 ? `Set k to ${width} or less.` : "Leave pca out.";
  return {
    code: "too-many-components",
    data: { column: name, width, k },
    message: `k is ${k}, but ${fact}`,
    hint,
    option: ["k"],
  };
}

/** Spark's `PCA`. As there, the projection does not subtract the mean. */
export const pca = defineStage({
  name: "pca",
  description: `Projects a vector, at most ${grouped(MAX_WIDTH)} wide, on to its first ` +
    "principal components.",
  rowIndependent: true,
  options: z.strictObject({
    ...vectorOptions,
    k: z.int().min(1).describe("How many components to keep."),
  }),
  load: matrixPackage.load,

  schema(input, { column, as = column, k }, context) {
    const problem = widthProblem(fieldsNamed(input, [column])[0], k);
    if (problem) context.error(problem);
    return withFields(input, { name: as, type: "vector", width: k });
  },

  fit(table, { column, k }): PcaState {
    const vectors = finiteVectors(table, column);
    const problem = widthProblem({ name: column, type: "vector", width: vectors.width }, k);
    if (problem) throw new UserError(problem);
    if (table.rows < 2) {
      throw new UserError({
        code: "too-few-rows",
        data: { rows: table.rows },
        message: "pca cannot learn from one row",
        hint: "Give it more.",
      });
    }
    const covariance = computeCovariance(vectors);
    if (!covariance.every(Number.isFinite)) {
      throw new UserError({
        code: "overflow",
        data: { column },
        message: `The values of ${quoted(column)} are too large to square`,
        hint: "Put standardScale before pca.",
      });
    }
    return { components: leadingEigenvectors(covariance, vectors.width, k) };
  },

  transform(table, { components }, { column, as = column }) {
    const vectors = finiteVectors(table, column);
    assertWidth(column, vectors, components[0].length);
    const { rows } = table;
    const width = components.length;
    const values = allocateDense(as, rows, width, { hint: "Lower k.", option: ["k"] });
    const entries = new RowEntries(vectors);
    for (let row = 0, to = 0; row < rows; row++) {
      const count = entries.load(row);
      for (const component of components) {
        let sum = 0;
        for (let i = 0; i < count; i++) sum += entries.values[i] * component[entries.indices[i]];
        values[to++] = sum;
      }
    }
    return table.with(as, vectorColumn(rows, [{ kind: "dense", width, values }]));
  },

  toOnnx(graph, { components }, { column, as = column }) {
    const tensor = graph.project(finiteTensor(graph, column), components);
    graph.columns.set(as, { type: "vector", tensor });
  },
});
