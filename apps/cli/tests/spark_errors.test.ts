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

Deno.test("train does not mind a test file that it will not use", async () => {
  using folder = withoutSpark({
    "e.yaml": "data: absent.csv\nmodel: perceptron\nevaluate: { testFile: absent.jsonl }\n",
  });
  const message = await folder.error("train", "e.yaml", "--out=model.json", ...SPARK);
  assert.match(message, /Cannot find spark-submit/);
});

Deno.test("a plugin is rejected without being loaded", async () => {
  using folder = withoutSpark({
    "e.yaml": "data: absent.csv\nmodel: perceptron\nplugins: [./loud.ts]\n",
    "loud.ts": 'Deno.writeTextFileSync("loaded", "");',
  });
  assert.match(await folder.error("run", "e.yaml", ...SPARK), /e.yaml:3:11: .* plugins/);
  assert.ok(!folder.list().includes("loaded"));
});

Deno.test("without Spark, the message says how to get it", async () => {
  using folder = withoutSpark();
  const message = await folder.error("run", spec("multiclass"), ...SPARK);
  assert.match(message, /Cannot find spark-submit.*pip install pyspark.*Java/s);
});

Deno.test("a setting that is not KEY=VALUE is rejected", async () => {
  using folder = withoutSpark();
  const message = await folder.error("run", spec("multiclass"), ...SPARK, "--conf=8g");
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

Deno.test("a URL goes to Spark as it is", async () => {
  const script = `
    shift $(($# - 2))
    until [ -f "$1/request-0.json" ]; do /bin/sleep 0.05; done
    /bin/cat "$1/request-0.json"`;
  using folder = withSparkSubmit(script);
  folder.write("specs/e.yaml", "data: hdfs:///churn/*.parquet\nmodel: perceptron\n");
  await folder.perspec("run", "specs/e.yaml", ...SPARK);
  assert.equal(JSON.parse(folder.sparkLog).path, "hdfs:///churn/*.parquet");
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

Deno.test("a master that does not answer gets the hint to check it", async () => {
  using folder = withSparkSubmit(`
    echo 'ERROR Application has been killed. Reason: All masters are unresponsive! Giving up.'
    ${
    replying({
      kind: "failure",
      body: { message: "Cannot call methods on a stopped SparkContext." },
    })
  }`);
  const { code, err } = await folder.perspec(
    ...["run", spec("multiclass"), ...SPARK, "--master=spark://127.0.0.1:1"],
  );
  assert.equal(code, 1);
  assert.match(err, /Spark failed: .*stopped SparkContext.*Check --master/s);
});
