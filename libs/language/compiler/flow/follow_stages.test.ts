import assert from "node:assert/strict";
import { z } from "zod";
import { withFields } from "@perspec/table";
import { assertMatches, errorsOf, planOf, stage } from "../testdata/toys.ts";

const adding = (name) => (input) => withFields(input, { name, type: "number" });

const plugins = [
  stage("plain", { columns: z.array(z.string()) }),
  stage("derive", { column: z.string() }, {
    schema: (input, { column }) => adding(`${column}_2`)(input),
  }),
  stage("copy", { source: z.string(), as: z.string() }, {
    schema: (input, o) => adding(o.as)(input),
  }),
  stage("total", {}, { schema: adding("sum") }),
  stage("clone", { column: z.string() }, {
    schema: (input) => input.map((field) => ({ ...field })),
  }),
  stage("throws", {}, { schema: (input) => input.nope() }),
  stage("mutates", {}, { schema: (input) => (input[0].type = "text", input) }),
  stage("forgets", {}, { schema() {} }),
];

async function stagesOf(stages) {
  return (await planOf({ stages }, { plugins })).pipelines[0].stages;
}

Deno.test("a planned stage says what it reads, makes and learns from", async () => {
  const [encode, join] = await stagesOf("[encode: { column: port, as: p }, join: numeric]");
  assert.deepEqual(encode, {
    name: "encode",
    options: { column: "port", as: "p" },
    at: ["stages", 0, "encode"],
    fitOn: "train",
    reads: ["port"],
    makes: [{ name: "p", type: "vector", width: 3, from: ["port"] }],
    removes: [],
    leftOut: [],
  });
  assert.deepEqual([join.options.columns, join.leftOut], [["age"], ["port", "void", "p"]]);
  assert.equal(join.fitOn, undefined);
});

Deno.test("selectors leave out the label and empty columns, and may come to nothing", async () => {
  const stages = await stagesOf("[filter, plain: all, remove: text, plain: text, join: all]");
  assert.deepEqual(stages.map(({ options }) => options.columns), [
    ["age", "port", "void", "y"],
    ["age", "port"],
    ["port"],
    [],
    ["age"],
  ]);
});

Deno.test("no stage loses the label, and none sees it unasked", async () => {
  const stages = await stagesOf("[remove: [void, y], keep: [age], total, filter, join: [sum]]");
  assert.deepEqual(stages.map(({ removes }) => removes), [["void"], ["port"], [], [], []]);
  assert.deepEqual([stages[0].options.columns, stages[0].reads], [["void"], ["void"]]);
  assert.deepEqual(stages[2].makes[0].from, ["age"]);
  assert.deepEqual(stages[3].reads, ["age", "y", "sum"]);
});

Deno.test("a column made from the label may exist, and is harmless once replaced", async () => {
  await stagesOf("[derive: y, join: [age]]");
  await stagesOf("[join: [y], join: [age]]");
  assertMatches(await errorsOf({ stages: "[join: [age], join: [y]]" }), [/label reaches/]);
});

for (
  const [stages, ...patterns] of [
    ["[join: [age, y]]", /^«y» The label reaches the features: "y" → join → "features"/],
    ["[derive: y, join: numeric]", /^«numeric» .*"y" → derive → "y_2" → join → "features"/],
    ["[copy: { source: y, as: z }, join: [z]]", /^«y» .*"y" → copy → "z" → join/],
    ["[derive: y, total, join: [sum]]", /"y_2" → total → "sum" → join/],
    ["[derive: y, clone: age, join: [y_2]]", /label reaches/],
    ["[plain: [age, y], join: [age]]", /"y" → plain → "age" → join/],
    ["[join: { columns: [age], as: y }, join: [age]]", /^«y» .*overwrite the label/],
    ["[plain: [agee], join: [age]]", /^«agee» .*Did you mean "age"/],
    ["[join: [age, age]]", /named twice/],
    ["[join: [numeric]]", /without brackets/],
    ["[remove: [age], join: [age]]", /^«age» .*The stage remove removed it/],
    ["[join: [port]]", /^«port» .*holds text, but join takes numbers or vectors/],
    ["[]", /^«net» There is no column "features" for the model/],
    ["[join: { columns: [age], as: v }, remove: [v]]", /no column "features"/],
    ["[throws, join: [age]]", /^«throws» The stage "throws" failed .*nope/],
    ["[mutates, join: [age]]", /^«mutates» .*read only/],
    ["[forgets, join: [age]]", /^«forgets» .*schema must return/],
    // Errors are found behind other errors, and none that merely follow.
    ["[encod: port, join: [port, agee]]", /^«encod»/, /^«agee»/],
    ["[encode: prt, join: [port, zzz, y]]", /^«prt»/, /^«zzz»/, /^«y» The label/],
    ["[encode: { column: port, ass: p }, join: [p]]", /^«ass»/],
    ["[derive: agee, join: [age_2]]", /^«agee»/],
    ["[unheardOf, join: [whatever, port, agee]]", /^«unheardOf»/, /^«agee»/],
    ["[remove: [prt], join: all]", /^«prt»/],
    ["[keep: [agee], join: [age]]", /^«agee»/],
  ]
) {
  Deno.test(`rejects ${stages}`, async () =>
    assertMatches(await errorsOf({ stages }, { plugins }), patterns));
}
