import { csv } from "./csv/csv.ts";
import { jsonl } from "./jsonl/jsonl.ts";
import { libsvm } from "./libsvm/libsvm.ts";
import { parquet } from "./parquet/parquet.ts";
import { xlsx } from "./xlsx/xlsx.ts";

/** Every built-in reader. */
export const readers = [csv, libsvm, parquet, xlsx, jsonl] as const;
