/**
 * A subset of Spark SQL, and the stages that evaluate it.
 *
 * @module
 */
import { dateParts } from "./date_parts.ts";
import { derive } from "./derive.ts";
import { filter } from "./filter.ts";

export { dateParts, derive, filter };
export { expressionColumns, type SparkColumn, sparkColumns } from "./spark_columns.ts";

export const stages = [filter, derive, dateParts] as const;
