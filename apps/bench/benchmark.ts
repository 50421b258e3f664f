import type { Program } from "./measure.ts";

/** One row of a table: a name, and the program to time. */
export interface Implementation {
  readonly name: string;
  readonly needsSpark?: boolean;
  program(): Program | Promise<Program>;
}

/** The same work, done in several ways. Ratios are to the first one's time. */
export interface Benchmark {
  readonly title: string;
  readonly implementations: readonly Implementation[];
}
