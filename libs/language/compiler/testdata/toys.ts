// Plugins that are no built-ins: the compiler knows none by name.
import { z } from "zod";
import { formatProblem } from "@perspec/diagnostics";
import { parseSpec, withOverrides } from "@perspec/dsl";
import { columnOption, columnsOption, defineLoop, defineMetric, defineModel, defineReader, defineStage, Registry } from "@perspec/plugin";
import { withFields } from "@perspec/table";
import { compile, resolve } from "../mod.ts";

export const stage = (name, shape, parts = {}) =>
  defineStage({ name, description: "", options: z.strictObject(shape), transform: (t) => t, ...parts });

const named = (input, columns) => columns.map((name) => input.find((field) => field.name === name));

const TOYS = [
  stage("remove", { columns: columnsOption() }, {
    schema: (input, { columns }) => input.filter(({ name }) => !columns.includes(name)),
  }),
  stage("keep", { columns: columnsOption() }, { schema: (input, o) => named(input, o.columns) }),
  stage("filter", { columns: columnsOption({ default: "every" }) }, { schema: (input) => input }),
  stage("encode", { column: columnOption({ types: ["text"] }), as: z.string().optional() }, {
    fit: () => 0,
    schema: (input, { column, as = column }) =>
      withFields(input, { name: as, type: "vector", width: named(input, [column])[0].categories }),
  }),
  stage("join", {
    columns: columnsOption({ types: ["number", "vector"] }),
    as: z.string().default("features"),
  }, {
    schema(input, { columns, as }) {
      const width = named(input, columns).reduce((sum, field) => sum + (field.width ?? 1), 0);
      return withFields(input, { name: as, type: "vector", width });
    },
  }),
  defineModel({
    name: "net",
    description: "",
    options: z.strictObject({ inputs: z.int().optional(), rate: z.number().positive().default(1) }),
    check({ features: { width } }, options, context) {
      if (options.inputs && width && options.inputs !== width) {
        context.error({ message: `The width is ${width}`, option: ["inputs"] });
      }
      return { options: { ...options, inputs: width }, layers: [width, undefined] };
    },
    fit() {},
    predict() {},
  }),
  defineLoop({
    name: "holdout",
    description: "",
    options: z.strictObject({ seed: z.union([z.int(), z.literal("random")]).default(1) }),
    check: ({ seed }) => ({ runs: 1, options: { seed: seed === "random" ? Math.random() : seed } }),
    prepare() {},
    split() {},
  }),
  defineLoop({
    name: "apart",
    description: "",
    options: z.looseObject({ path: z.string() }),
    check: (testData) => ({ runs: 1, testData }),
    prepare() {},
    split() {},
  }),
  defineMetric({ name: "accuracy", description: "", score: () => 1 }),
  defineReader({
    name: "csv",
    description: "",
    options: z.strictObject({ header: z.boolean().default(true), missing: z.array(z.string()).optional() }),
    read() {},
  }),
  defineReader({ name: "svm", description: "", options: z.strictObject({ width: z.int() }), read() {} }),
];

export const PROFILE = {
  schema: [
    { name: "age", type: "number" },
    { name: "port", type: "text", categories: 3 },
    { name: "void", type: "number", empty: true },
    { name: "y", type: "number" },
  ],
  rows: 100,
  labelCounts: [[1, 60], [0, 40]],
  warnings: [],
};

const BASE = { data: "d.csv", label: "y", stages: "[join: [age]]", model: "net" };

/** The resolved spec of an experiment with one key a line, in the order of `BASE`. */
export function resolveToy(parts, { plugins = [], settings = [] } = {}) {
  const lines = Object.entries({ ...BASE, ...parts }).filter(([, text]) => text !== undefined);
  const spec = parseSpec(lines.map((line) => line.join(": ")).join("\n"), "specs/e.yaml");
  return resolve(withOverrides(spec, settings), Registry.of([...TOYS, ...plugins]));
}

export async function planOf(parts, how = {}) {
  return (await compile(resolveToy(parts, how), how.profile ?? PROFILE, how)).plan;
}

/** Each error as `«what the caret marks» message hint`. */
export async function errorsOf(parts, how) {
  const { problems } = await planOf(parts, how).then(() => ({ problems: [] }), (error) => error);
  return problems.map(({ location, ...problem }) => {
    const marked = location.excerpt?.text.substr(location.column - 1, location.excerpt.length) ?? location.file;
    return `«${marked}» ${formatProblem(problem).replace("\n ", "")}`;
  });
}

export function assertMatches(texts, patterns) {
  if (texts.length === patterns.length && patterns.every((pattern, i) => pattern.test(texts[i]))) return;
  throw new Error(`Wanted:\n${patterns.join("\n")}\nFound:\n${texts.join("\n")}`);
}
