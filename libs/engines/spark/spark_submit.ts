import { accessSync, constants, statSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import process from "node:process";
import { quoted, UserError } from "@perspec/diagnostics";

/** Where to run a job, and with what settings. */
export interface Cluster {
  /** Such as `local[4]`, `spark://HOST:7077` or `yarn`. Default: Spark's own configuration. */
  readonly master?: string;
  /** Settings for `spark-submit --conf`, each `KEY=VALUE`. */
  readonly conf?: readonly string[];
}

type Environment = Readonly<Record<string, string | undefined>>;

/** The user's settings override these. The last two speed up the driver's many small queries. */
const DEFAULT_SETTINGS = [
  "spark.app.name=perspec",
  "spark.log.level=WARN",
  "spark.ui.showConsoleProgress=false",
  "spark.sql.adaptive.enabled=false",
  "spark.python.sql.dataFrameDebugging.enabled=false",
];

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string, env: Environment): string | undefined {
  const folders = (env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name)).find(isProgram);
}

/** The path of `spark-submit`. Throws, saying how to get it, if Spark is missing. */
export function findSparkSubmit(env: Environment, platform: string = process.platform): string {
  // On Windows, the file without an extension is there too, but is a shell script.
  const name = platform === "win32" ? "spark-submit.cmd" : "spark-submit";
  const atHome = env.SPARK_HOME ? [join(env.SPARK_HOME, "bin", name)] : [];
  const program = atHome.find(isProgram) ?? onPath(name, env);
  if (program === undefined) {
    throw new UserError({
      code: "spark-not-found",
      message: "Cannot find spark-submit on PATH or under SPARK_HOME",
      hint: 'Install Spark with "pip install pyspark numpy"; it needs Java 17 or later.',
    });
  }
  return program;
}

/** Whether Java is where Spark looks for it. Its `spark-env.sh` may still name another. */
export function hasJava(env: Environment): boolean {
  const name = process.platform === "win32" ? "java.exe" : "java";
  return env.JAVA_HOME ? isProgram(join(env.JAVA_HOME, "bin", name)) : !!onPath(name, env);
}

/** The line for `cmd.exe`, which alone can start a `.cmd` file. */
export function windowsCommand(words: readonly string[]): string {
  // These keep their meaning within quotes.
  const unsafe = words.find((word) => /["%!\r\n]/.test(word));
  if (unsafe === undefined) return words.map((word) => `"${word}"`).join(" ");
  throw new UserError({
    code: "spark-argument",
    data: { argument: unsafe },
    message: `On Windows, ${quoted(unsafe)} cannot be passed to spark-submit.cmd`,
    hint: 'It may not hold ", % or !. Put such a setting in spark-defaults.conf.',
  });
}

/** The error for a `spark-submit` that failed because Java is missing. */
export function javaIsMissing(): UserError {
  return new UserError({
    code: "java-not-found",
    message: "Spark needs Java, and finds none on PATH or under JAVA_HOME",
    hint: 'Install Java 17 or later, such as with "apt install openjdk-17-jre-headless" or ' +
      '"brew install openjdk@17", and set JAVA_HOME if it is not on PATH.',
  });
}

/** The arguments of `spark-submit` that come before the program. */
export function submitArguments({ master, conf = [] }: Cluster): string[] {
  const malformed = conf.find((setting) => !/^[^=\s-][^=\s]*=/.test(setting));
  if (malformed !== undefined) {
    throw new UserError({
      code: "spark-setting",
      message: `The Spark setting ${quoted(malformed)} is not KEY=VALUE`,
      hint: "Write it like --conf spark.executor.memory=8g.",
    });
  }
  const settings = [...DEFAULT_SETTINGS, ...conf];
  return [
    ...master === undefined ? [] : [`--master=${master}`],
    // The driver talks to this process through files, so it has to run on this machine.
    "--deploy-mode=client",
    ...settings.flatMap((setting) => ["--conf", setting]),
  ];
}

/** The environment for `spark-submit`: one from pip finds its Spark only by its own Python. */
export function submitEnvironment(program: string, given: Environment): Environment {
  // PySpark would take an empty SPARK_HOME for the root folder.
  const { SPARK_HOME, ...rest } = given;
  const env: Environment = SPARK_HOME ? given : rest;
  const python = join(dirname(program), "python3");
  const isFromPip = isProgram(python) && isProgram(join(dirname(program), "find_spark_home.py"));
  if (!isFromPip || env.PYSPARK_PYTHON || env.PYSPARK_DRIVER_PYTHON) return env;
  return { ...env, PYSPARK_DRIVER_PYTHON: python };
}
