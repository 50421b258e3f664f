import type { Call } from "@perspec/compiler";
import { type Registry, type Scored, withPluginContext } from "@perspec/plugin";

/** One metric's figure. */
export function measure(registry: Registry, call: Call, scored: Scored, run?: string): number {
  return withPluginContext({ ...call, kind: "metric" }, run, () => {
    const figure = registry.get("metric", call.name).score(scored, call.options);
    if (typeof figure === "number") return figure;
    throw new TypeError(`score must return a number, but gave a ${typeof figure}`);
  });
}

/** One metric's figure, with its sign turned so that more is better. */
export function orientedScore(
  registry: Registry,
  call: Call,
  scored: Scored,
  run?: string,
): number {
  const sign = registry.get("metric", call.name).better === "lower" ? -1 : 1;
  return sign * measure(registry, call, scored, run);
}
