/** How a job on real Spark starts, fails, shows its progress and ends. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { csvOf, spec } from "../testing/command.ts";
import { onSpark, SparkFolder, until } from "../testing/spark.ts";

const IN_TERMINAL = ["python3", "-c", "import pty, sys; pty.spawn(sys.argv[1:])"];

/** The JVM and its Python both have the job's folder among their arguments. */
function jobProcesses(folder) {
  const commands = execFileSync("ps", ["-A", "-ww", "-o", "args="], { encoding: "utf8" });
  return commands.split("\n").filter((command) => command.includes(folder.env.TMPDIR));
}

Deno.test("without Java, the message says how to get it", async () => {
  using folder = new SparkFolder();
  folder.env.JAVA_HOME = join(folder.path, "no-java");
  const message = await folder.error("run", spec("multiclass"), ...onSpark());
  assert.match(message, /Spark needs Java.*Install Java 17/s);
});

Deno.test("a master that is no URL is rejected", async () => {
  using folder = new SparkFolder();
  const message = await folder.error("run", spec("multiclass"), ...onSpark("lcoal"));
  assert.match(message, /--master local/);
});

Deno.test("a setting reaches Spark, whose failure is told by its cause", async () => {
  using folder = new SparkFolder();
  const starved = onSpark("local[1]", "spark.driver.memory=200m");
  const { code, out, err } = await folder.perspec("run", spec("multiclass"), ...starved);
  assert.deepEqual([code, out], [1, ""]);
  assert.match(err, /Spark failed: .*memory \d+ must be at least.*Its log is \S+spark\.log/s);
  assert.doesNotMatch(err, /^\s+at /m);
  assert.match(folder.sparkLog, /^\s+at org\.apache\.spark/m);
});

Deno.test("on a terminal, progress shows until a glob is found to match nothing", async () => {
  using folder = new SparkFolder();
  folder.write("e.yaml", `model: perceptron\ndata: file://${folder.path}/day-*.csv\n`);
  folder.env.TERM = "xterm";
  const { out } = await folder.start(["run", "e.yaml", ...onSpark()], IN_TERMINAL).ended;
  assert.match(out, /0%.*e\.yaml:2:7:.*Spark finds no data at \S+day-\*\.csv/s);
});

Deno.test("an unseen category is the user's mistake, named by value, row, run and hint", async () => {
  using folder = new SparkFolder({
    "train.csv": csvOf("colour,y", 20, (i) => `${["red", "blue"][i % 2]},${i % 2}`),
    "test.csv": "y,colour\n0,red\n1,green\n",
    "colours.yaml": "data: train.csv\nlabel: y\nstages:\n  - oneHot: { columns: [colour] }\n" +
      "  - assemble: { columns: all }\nmodel: { perceptron: { epochs: 1 } }\n" +
      "evaluate: { testFile: test.csv }\n",
  });
  const message = await folder.error("run", "colours.yaml", ...onSpark());
  assert.match(message, /^colours.yaml:4:\d+: error: The value "green" of "colour" was not seen/m);
  assert.match(message, /run 1 of 1.*row 1 of test.csv.*handleInvalid/s);
});

for (const [signal, status] of [["SIGINT", 130], ["SIGKILL", null]]) {
  Deno.test(`${signal} to the command ends Spark in mid-job, and nothing is written`, async () => {
    using folder = new SparkFolder();
    const endless = [spec("multiclass"), "--set=evaluate.holdout.repeat=1000", "--out=out"];
    const job = folder.start(["run", ...endless, ...onSpark("local[1]", "spark.log.level=INFO")]);
    try {
      await until(() => folder.sparkLog.includes("Starting job"), "Spark is at work");
      assert.ok(jobProcesses(folder).length >= 2);
    } finally {
      job.signal(signal);
    }
    assert.equal((await job.ended).code, status);
    await until(() => jobProcesses(folder).length === 0, "Spark has ended");
    assert.deepEqual(folder.list(), ["tmp"]);
  });
}
