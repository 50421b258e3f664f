import { UserError } from "@perspec/diagnostics";
import { WorkerError } from "@perspec/runner";
import { javaIsMissing } from "./spark_submit.ts";

const CURES = [
  [
    /OutOfMemoryError/,
    "Give it more with --conf spark.driver.memory=8g or spark.executor.memory=8g.",
  ],
  [/masters are unresponsive/, "Check --master, and that the cluster runs this version of Spark."],
] as const;

/** Spark failed, through no mistake that we can point to. It is shown without a stack trace. */
class SparkError extends WorkerError {
  constructor(cause: string, log: string) {
    const cure = CURES.find(([sign]) => sign.test(cause))?.[1];
    super(`Spark failed: ${cause}\n  ${cure ? `${cure} ` : ""}Its log is ${log}`);
  }
}

const NO_JAVA = /JAVA_HOME is not set|bin\/java: No such file|Unable to locate a Java Runtime/;
const BAD_MASTER = /Master must either be|Could not parse Master URL|Invalid master URL/;
/** Only the log says so. What is thrown afterwards says no more than that Spark has stopped. */
const LOST_MASTER = /All masters are unresponsive|Master removed our application.*/;
const EXCEPTION =
  /^(?:Caused by: |Exception in thread "[^"]*" |: )?((?:[\w$]+\.)*\w*(?:Exception|Error)\b.*)$/gm;

/** The last words of a log that say why Spark gave up: in a Java trace, the deepest cause. */
export function causeIn(log: string): string | undefined {
  const exception = [...log.matchAll(EXCEPTION)].at(-1)?.[1];
  return (exception ?? log.trim().split("\n").at(-1))?.slice(0, 500) || undefined;
}

/** The error for a job that ended with this cause. */
export function failureOf(cause: string, logText: string, logFile: string): Error {
  if (NO_JAVA.test(logText)) return javaIsMissing();
  if (BAD_MASTER.test(cause)) {
    return new UserError({
      message: `Spark does not take this master: ${cause.replace(/^[\w.$]+: /, "")}`,
      hint: "Give --master local[*], spark://HOST:7077, yarn or k8s://HOST:PORT.",
    });
  }
  if (/UnsupportedClassVersionError/.test(cause)) {
    return new UserError({
      message: "This Java is too old for this Spark",
      hint: "Install Java 17 or later, and point JAVA_HOME at it.",
    });
  }
  return new SparkError(logText.match(LOST_MASTER)?.[0] ?? cause, logFile);
}
