/**
 * Crosses to Apache Spark: imports the models that it saves, and runs plans on it.
 *
 * @module
 */
export { type ImportOptions, importSparkModel } from "./import/import_model.ts";
export { runOnSpark, type SparkJob, trainOnSpark } from "./engine/job.ts";
export { notOnSpark } from "./engine/unsupported.ts";
export type { Cluster } from "./engine/spark_submit.ts";
export { sparkEngine } from "./engine/spark_engine.ts";
