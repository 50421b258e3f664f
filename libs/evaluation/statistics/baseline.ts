import { quoted } from "@perspec/diagnostics";
import type { Classes, ConstantAnswer, RunRecord } from "@perspec/plugin";
import { pooledCounts } from "./counts.ts";
import type { BaselineAnswer } from "./result.ts";

const MAX_NAMED = 2;

/** How the result states the answers that the baseline gave in these runs. */
export function describeAnswers(
  answers: readonly ConstantAnswer[],
  runs: readonly RunRecord[],
  { classes }: Classes,
): BaselineAnswer {
  if (answers.includes("shares")) {
    return { kind: "shares", classes: [], description: "class shares" };
  }
  const given = classes.filter((_, k) => answers.includes(k));
  const all = pooledCounts(runs.map((run) => run.trainCounts));
  const isMajority = answers.every((answer, run) => {
    const counts = answers.length === runs.length ? runs[run].trainCounts : all;
    return counts[answer as number] === Math.max(...counts);
  });
  const names = given.length > MAX_NAMED ? "one class" : given.map(quoted).join(" or ");
  return {
    kind: isMajority ? "majority" : "class",
    classes: given,
    description: `always ${names}`,
  };
}

/** The baseline within a sentence, with its score. */
export function nameBaseline({ kind, description }: BaselineAnswer, score: string): string {
  if (kind === "majority") return `the majority-class baseline of ${score}`;
  return kind === "shares"
    ? `the class-share baseline of ${score}`
    : `the baseline of ${score}, which is ${description}`;
}
