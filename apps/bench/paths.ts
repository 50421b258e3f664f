import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../../", import.meta.url));
export const BENCH: string = join(ROOT, "apps/bench");

/** Where the peers are installed and the large files are made. Git ignores it. */
export const CACHE: string = join(ROOT, ".cache/bench");

export const BANK: string = join(ROOT, "datasets/bank-full.csv");
export const BANK_SPEC: string = join(ROOT, "specs/bank-marketing.yaml");
export const IRIS: string = join(ROOT, "datasets/sample_multiclass_classification_data.txt");
export const IRIS_SPEC: string = join(ROOT, "specs/multiclass.yaml");
