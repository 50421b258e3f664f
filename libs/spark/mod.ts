/**
 * Crosses to Apache Spark: imports the models that it saves, and runs plans on it.
 *
 * @module
 */
export { type ImportOptions, importSparkModel } from "./import/import_model.ts";
export type { Cluster } from "./engine/spark_submit.ts";
export { sparkEngine } from "./engine/spark_engine.ts";
