import { WorkerError } from "@perspec/compute/pool";
import { quoted, UserError } from "@perspec/diagnostics";
import type { Cluster } from "./spark_submit.ts";

/** Why a job failed. */
export interface Cause {
  /** The class of the deepest exception. */
  readonly kind?: string;
  readonly message: string;
  /** Whether the driver has a Spark session that is still running. */
  readonly isConnected?: boolean;
}

const HINTS: Readonly<Record<string, string>> = {
  "java.lang.OutOfMemoryError":
    "Give it more with --conf spark.driver.memory=8g or spark.executor.memory=8g.",
  "java.lang.UnsupportedClassVersionError": "Install Java 17 or later, and point JAVA_HOME at it.",
};

const LOCAL_MASTER = /^local(\[(\d+|\*)(, *\d+)?\]|-cluster\[.*\])?$/;
const CLUSTER_MASTER = /^(yarn$|[a-z\d]+:\/\/)/;

/** A line of a Java or Python stack trace that names an exception's class. */
const EXCEPTION =
  /^(?:Caused by: |Exception in thread "[^"]*" |: )?((?:[\w$]+\.)*\w*(?:Exception|Error))\b:? ?(.*)$/gm;

/** For a process that ended without a reply: the deepest exception in its log, or the last line. */
export function causeIn(log: string): Cause {
  const [, kind, message = log.trim().split("\n").at(-1)!] = [...log.matchAll(EXCEPTION)].at(-1) ??
    [];
  return { kind, message: message.slice(0, 500) };
}

/** The error for a job that ended with this cause. A `WorkerError` is shown without a stack trace. */
export function describeFailure(
  { kind, message, isConnected }: Cause,
  { master = "local" }: Cluster,
  logFile: string,
): Error {
  const isCluster = CLUSTER_MASTER.test(master);
  if (!isConnected && !isCluster && !LOCAL_MASTER.test(master)) {
    return new UserError({
      code: "spark-master",
      data: { master },
      message: `Spark does not take the master ${quoted(master)}`,
      hint: "Give --master local[*], spark://HOST:7077, yarn or k8s://HOST:PORT.",
    });
  }
  const hint = HINTS[kind ?? ""] ?? (isCluster && !isConnected &&
    "Check --master, and that the cluster runs this version of Spark.");
  const cause = [kind, message].filter(Boolean).join(": ");
  return new WorkerError(
    `Spark failed: ${cause}\n  ${hint ? `${hint} ` : ""}Its log is ${logFile}`,
  );
}
