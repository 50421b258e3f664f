import type { BoostingOptions } from "./options.ts";

/** Follows the validation loss from round to round. */
export class EarlyStopping {
  readonly losses: number[] = [];
  /** The round with the lowest loss. */
  best = 0;
  /** The last round that lowered the loss by more than `tol`. */
  private lastGain = 0;
  private readonly patience: number;
  private readonly tol: number;

  constructor({ earlyStopping, stepSize }: BoostingOptions) {
    const given = typeof earlyStopping === "object" ? earlyStopping : {};
    this.patience = given.patience ?? Math.max(Math.round(2 / stepSize), 5);
    this.tol = given.tol ?? 0;
  }

  continues(loss: number): boolean {
    const round = this.losses.push(loss) - 1;
    if (loss < this.losses[this.best]) this.best = round;
    if (loss < this.losses[this.lastGain] - this.tol) this.lastGain = round;
    return round - this.lastGain < this.patience;
  }
}
