import type { Split } from "@perspec/plugin";
import { rowsWhere } from "@perspec/table";

export type Parts = Pick<Split, "train" | "test">;

/** The rows marked 0 to train on and those marked 1 to test on, both in file order. */
export function partsOf(heldOut: Uint8Array): Parts {
  return {
    train: [rowsWhere(heldOut.length, (row) => heldOut[row] === 0)],
    test: rowsWhere(heldOut.length, (row) => heldOut[row] === 1),
  };
}
