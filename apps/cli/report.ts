import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { VERSION } from "@perspec/api/host";
import type { Result } from "@perspec/evaluation";
import type { LoadedExperiment } from "@perspec/loader";
import type { Trial } from "@perspec/runner";

/** A file's SHA-256; undefined for a folder or a pipe. */
async function hashOf(path: string): Promise<string | undefined> {
  if (!await stat(path).then((stats) => stats.isFile(), () => false)) return undefined;
  const hash = (await import("node:crypto")).createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex");
}

/** The page that shows a result, with all that it takes to repeat it. */
export async function reportOf(
  result: Result,
  { plan, pipelines }: Trial,
  { spec }: LoadedExperiment,
  { engine, overrides }: { readonly engine: string; readonly overrides: readonly string[] },
): Promise<string> {
  const { renderReport } = await import("@perspec/report");
  const paths = [plan.data, plan.loop.testData].flatMap((source) => source?.path ?? []);
  // Another engine's data is never read by this process.
  const data = await Promise.all(
    paths.map(async (path) => ({
      path,
      sha256: engine === "local" ? await hashOf(path) : undefined,
    })),
  );
  return renderReport({
    result,
    plan,
    curves: new Map(pipelines.map(({ curves }, i) => [plan.pipelines[i].name, curves()])),
    provenance: { version: VERSION, experiment: spec.text ?? "", overrides, data, engine },
  });
}
