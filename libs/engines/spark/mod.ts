/**
 * The engine that runs a plan on Apache Spark.
 *
 * @module
 */
export { sparkEngine } from "./spark_engine.ts";
export type { Cluster } from "./spark_submit.ts";
