/** The Spark engine up to `spark-submit`, whose part a shell script plays where one is needed. */
import assert from "node:assert/strict";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { spec } from "../testing/command.ts";
import { SparkFolder } from "../testing/spark.ts";

const SPARK = ["--engine", "spark"];

/** A folder whose commands find no Spark at all. */
function withoutSpark(files = {}) {
  const folder = new SparkFolder(files);
  Object.assign(folder.env, { PATH: join(folder.path, "bin"), SPARK_HOME: "" });
  return folder;
}

function withSparkSubmit(script, home = ".") {
  const program = join(home, "bin/spark-submit");
  const folder = withoutSpark({ [program]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(folder.path, program), 0o755);
  return folder;
}

/** A script that gives the driver's first reply. Its mailbox is the last argument but one. */
function replying(reply) {
  return `shift $(($# - 2))
    printf %s '${JSON.stringify(reply)}' >"$1/draft"
    /bin/mv "$1/draft" "$1/reply-0.json"`;
}

Deno.test("all that Spark cannot do is refused at its line, before Spark is looked for", async () => {
  using folder = withoutSpark({
    "e.yaml": [
      "data: absent.xlsx",
      "models:",
      "  fast: { mlp: { layers: [auto, 2], solver: adam, activation: relu } }",
      "  strong: { mlp: { preset: strong } }",
      "  steady: { perceptron: { update: averaged } }",
      "evaluate: kfold",
    ].join("\n"),
  });
  const message = await folder.refusal("run", "e.yaml", ...SPARK);
  const refused = message.matchAll(/^e\.yaml:(\d+:\d+): error: .* does not support (.*)/gm);
  assert.deepEqual(Array.from(refused, ([, location, what]) => `${location} ${what}`), [
    "1:7 the format xlsx",
    "3:45 solver: adam",
    "3:63 activation: relu",
    "4:28 preset: strong",
    "5:35 update: averaged",
    "6:11 the loop kfold",
  ]);
});

Deno.test("a sweep, a loop's option and a test file are refused at their own lines", async () => {
  const start = "data: absent.csv\nmodel: { mlp: { layers: [auto, 2] } }\n";
  using folder = withoutSpark({
    "sweep.yaml": `${start}sweep:\n  model.mlp.solver: [lbfgs, adam]\n` +
      "evaluate: { holdout: { stratify: true } }\n",
    "test.yaml": `${start}evaluate: { testFile: absent.jsonl }\n`,
  });
  assert.match(
    await folder.refusal("run", "sweep.yaml", ...SPARK),
    /sweep.yaml:4:29: .* solver: adam.*sweep.yaml:5:34: .* stratify: true/s,
  );
  assert.match(await folder.refusal("run", "test.yaml", ...SPARK), /test.yaml:3:\d+: .* jsonl/);
});

Deno.test("train does not mind a loop that it will not use", async () => {
  using folder = withoutSpark({
    "e.yaml": "data: absent.csv\nmodel: perceptron\nevaluate: kfold\n",
  });
  const message = await folder.refusal("train", "e.yaml", "--out=model.json", ...SPARK);
  assert.match(message, /Cannot find spark-submit/);
});

Deno.test("a dialect that Spark would misread is refused once the first bytes show it", async () => {
  const cases = {
    "spaces": "a  y\n1  u\n 2 v\n",
    "lines of units": `a,b,y\n(kg),(m),\n${"1,2,u\n3,4,v\n".repeat(4)}`,
    "decimal marks": "a;b;y\n1.5;2,5;u\n0.25;3,75;v\n",
  };
  for (const [what, text] of Object.entries(cases)) {
    const reply = { kind: "answer", body: { file: "data.csv", files: 1, bytes: btoa(text) } };
    using folder = withSparkSubmit(replying(reply));
    folder.write("e.yaml", "model: perceptron\nlabel: y\ndata: data.csv\n");
    const message = await folder.refusal("run", "e.yaml", ...SPARK);
    assert.match(message, new RegExp(`e.yaml:3:7: .* does not support .*${what}`));
  }
});

Deno.test("a plugin is refused without being loaded", async () => {
  using folder = withoutSpark({
    "e.yaml": "data: absent.csv\nmodel: perceptron\nplugins: [./loud.ts]\n",
    "loud.ts": 'Deno.writeTextFileSync("loaded", "");',
  });
  assert.match(await folder.refusal("run", "e.yaml", ...SPARK), /e.yaml:3:11: .* plugins/);
  assert.ok(!folder.list().includes("loaded"));
});

Deno.test("without Spark, the message says how to get it", async () => {
  using folder = withoutSpark();
  const message = await folder.refusal("run", spec("multiclass"), ...SPARK);
  assert.match(message, /Cannot find spark-submit.*pip install pyspark.*Java/s);
});

Deno.test("a setting that is not KEY=VALUE is refused", async () => {
  using folder = withoutSpark();
  const message = await folder.refusal("run", spec("multiclass"), ...SPARK, "--conf=8g");
  assert.match(message, /"8g" is not KEY=VALUE/);
});

Deno.test("spark-submit under SPARK_HOME gets the master and settings as they were typed", async () => {
  using folder = withSparkSubmit(`printf '%s\\n' "$@"`, "spark");
  folder.env.SPARK_HOME = join(folder.path, "spark");
  const settings = ["spark.app.name=my $HOME; 'job'", "spark.executor.memory=8g"];
  const conf = settings.map((setting) => `--conf=${setting}`);
  await folder.perspec("run", spec("multiclass"), ...SPARK, "--master=local[3]", ...conf);
  const args = folder.sparkLog.split("\n");
  assert.equal(args[0], "--master=local[3]");
  const driver = args.findIndex((arg) => arg.endsWith("main.py"));
  assert.deepEqual(args.slice(driver - 4, driver), settings.flatMap((one) => ["--conf", one]));
});

Deno.test("a URL goes to Spark as it is, and a glob is relative to the experiment", async () => {
  const script = `
    shift $(($# - 2))
    until [ -f "$1/request-0.json" ]; do /bin/sleep 0.05; done
    /bin/cat "$1/request-0.json"`;
  const cases = [
    ["hdfs:///churn/*.parquet", /^hdfs:\/\/\/churn\/\*\.parquet$/],
    ["day-*.csv", /^file:\/.*\/specs\/day-\*\.csv$/],
  ];
  for (const [data, expected] of cases) {
    using folder = withSparkSubmit(script);
    folder.write("specs/e.yaml", `data: ${data}\nmodel: perceptron\n`);
    await folder.perspec("run", "specs/e.yaml", ...SPARK);
    assert.match(JSON.parse(folder.sparkLog).path, expected);
  }
});

Deno.test("a Spark that dies is reported by its deepest cause, and its noise is logged", async () => {
  using folder = withSparkSubmit(`
    echo 'WARN some noise'
    echo 'Exception in thread "main" org.apache.spark.SparkException: Job aborted' >&2
    echo '  at org.apache.spark.Somewhere(Somewhere.scala:1)' >&2
    echo 'Caused by: java.lang.OutOfMemoryError: Java heap space' >&2
    exit 1`);
  const { code, out, err } = await folder.perspec("run", spec("multiclass"), ...SPARK);
  assert.deepEqual([code, out], [1, ""]);
  assert.match(err, /Spark failed: java.lang.OutOfMemoryError.*driver.memory.*\/spark\.log/s);
  assert.doesNotMatch(err, /noise|Somewhere/);
  assert.match(folder.sparkLog, /noise.*Somewhere/s);
});

Deno.test("a master that does not answer is named as the cause of what follows", async () => {
  using folder = withSparkSubmit(`
    echo 'ERROR Application has been killed. Reason: All masters are unresponsive! Giving up.'
    ${replying({ kind: "failure", body: "Cannot call methods on a stopped SparkContext." })}`);
  const { code, err } = await folder.perspec("run", spec("multiclass"), ...SPARK);
  assert.equal(code, 1);
  assert.match(err, /Spark failed: All masters are unresponsive.*Check --master/s);
});
