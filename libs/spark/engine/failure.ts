import { UserError } from "@perspec/plugin";
import { WorkerError } from "@perspec/runner";
import { javaIsMissing } from "./spark_submit.ts";

/** Spark failed, through no mistake that we can point to. It is shown without a stack trace. */
class SparkError extends WorkerError {
  constructor(cause: string, log: string) {
    const cure = /OutOfMemoryError/.test(cause)
      ? "Give it more with --conf spark.driver.memory=8g or spark.executor.memory=8g. "
      : "";
    super(`Spark failed: ${cause}\n  ${cure}Its log is ${log}`);
  }
}

const NO_JAVA = /JAVA_HOME is not set|bin\/java: No such file|Unable to locate a Java Runtime/;
const BAD_MASTER = /Master must either be|Could not parse Master URL|Invalid master URL/;
const EXCEPTION =
  /^(?:Caused by: |Exception in thread "[^"]*" |: )?((?:[\w$]+\.)*\w*(?:Exception|Error)\b.*)$/gm;

/** The last words of a log that say why Spark gave up: in a Java trace, the deepest cause. */
export function causeIn(log: string): string | undefined {
  const unreachable = log.match(/All masters are unresponsive|Master removed our application.*/);
  if (unreachable) return unreachable[0];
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
  return new SparkError(cause, logFile);
}
