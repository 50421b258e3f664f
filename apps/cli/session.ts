import { HOST } from "@perspec/api/host";
import type { Pipeline } from "@perspec/compiler";
import { listed } from "@perspec/diagnostics";
import { type LoadedExperiment, loadExperiment, specFor } from "@perspec/loader";
import { type Engine, type Hooks, localEngine, type PlanSummary } from "@perspec/runner";
import { interruptible } from "./interrupt.ts";
import { sparkEngine } from "./on_demand.ts";
import type { EngineOptions } from "./options.ts";
import { printNote, printWarning } from "./terminal/messages.ts";
import { ProgressBar } from "./terminal/progress_bar.ts";
import { UserError } from "perspec";

/** How long Spark gets to end its job after Ctrl-C. */
const SPARK_GRACE_MS = 15_000;

function engineFor({ engine, workers, master, conf }: EngineOptions): Promise<Engine> | Engine {
  const spark = engine === "spark";
  const [stray] =
    Object.entries(spark ? { workers } : { master, conf }).find(([, value]) => value) ?? [];
  if (!stray) return spark ? sparkEngine({ master, conf }) : localEngine(workers);
  throw new UserError({
    message: `--${stray} has no meaning for the ${engine} engine`,
    hint: spark ? "Spark's cores are set by --master and --conf." : "Add --engine spark.",
  });
}

/** The columns that a selector passed over and no later stage took up. */
function leftOutNotes({ stages, features }: Pipeline): string[] {
  return stages.flatMap(({ name, leftOut }, i) => {
    const takenUp = new Set([features, ...stages.slice(i + 1).flatMap(({ reads }) => reads)]);
    const unused = leftOut.filter((column) => !takenUp.has(column));
    return unused.length > 0 ? `The selector of ${name} leaves out ${listed(unused, 30)}.` : [];
  });
}

/** Says on standard error what was guessed, left out or is doubtful. */
export function printRemarks({ notes, warnings, plan }: PlanSummary): void {
  const leftOut = plan.pipelines.flatMap(leftOutNotes);
  for (const note of new Set([...notes, ...leftOut])) printNote(note);
  warnings.forEach(printWarning);
}

/** The files that an experiment reads, which a command must not write over. */
export function inputsOf({ spec, draft }: LoadedExperiment): (string | undefined)[] {
  return [spec.file, draft.data?.path];
}

/** An experiment and the engine that is to carry it out. */
export interface Session {
  readonly engine: Engine;
  readonly experiment: LoadedExperiment;
  /** Runs the engine with a progress bar, and with Ctrl-C handled as it needs. */
  watch<T>(work: (hooks: Hooks) => Promise<T>, show?: (summary: PlanSummary) => void): Promise<T>;
}

export async function openSession(path: string, options: EngineOptions): Promise<Session> {
  const engine = await engineFor(options);
  const settings = options.set ?? [];
  const spec = await specFor(path, HOST, settings);
  engine.checkSpec?.(spec);
  const experiment = await loadExperiment(spec, HOST);
  return {
    engine,
    experiment,
    watch(work, show) {
      const bar = new ProgressBar();
      const hooks: Hooks = {
        onProgress: ({ share, fitsDone, fits }) =>
          bar.update(share, fits > 1 ? `${fitsDone} of ${fits} fits done` : "training"),
        onPlan(summary) {
          bar.clear();
          printRemarks(summary);
          show?.(summary);
        },
      };
      const working = options.engine === "spark"
        ? interruptible((signal) => work({ ...hooks, signal }), SPARK_GRACE_MS)
        : work(hooks);
      return working.finally(() => bar.clear());
    },
  };
}
