/** Student's t distribution, as far as intervals and tests need it. */
export interface TDistribution {
  /** How many standard errors a 95% interval extends to either side. */
  criticalValue(degrees: number): number;
  twoSidedP(t: number, degrees: number): number;
}

/** The part of jStat that is used here; it ships no types. */
interface JStat {
  readonly studentt: { inv(probability: number, degrees: number): number };
  ibeta(x: number, a: number, b: number): number;
}

/** Loads the distribution, which a single run has no use for. */
export async function loadTDistribution(): Promise<TDistribution> {
  const jStat = (await import("jstat")).default as unknown as JStat;
  return {
    criticalValue: (degrees) => jStat.studentt.inv(0.975, degrees),
    // Straight from the incomplete beta function: 1 - cdf would lose a small p.
    twoSidedP: (t, degrees) => jStat.ibeta(degrees / (degrees + t * t), degrees / 2, 0.5),
  };
}
