import type { Program } from "./measure.ts";

/** One row of a table: who runs, and what. */
export interface Entrant {
  readonly name: string;
  readonly needsSpark?: boolean;
  program(): Program | Promise<Program>;
}

/** The same work, done in several ways. Ratios are to the first entrant's time. */
export interface Contest {
  readonly title: string;
  readonly entrants: readonly Entrant[];
}
