import process from "node:process";
import { builtInRegistry } from "@perspec/api/host";
import { defineModel } from "perspec";

const auto = (await builtInRegistry()).get("model", "auto");

/** Counts every thread of the process, and so the JIT compiler's too. */
function timed<T>(work: () => T): T {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  console.error("processor seconds", (user + system) / 1e6);
  return result;
}

/** The built-in `auto`, which also reports the processor time of each fit and prediction. */
export default defineModel({
  ...auto,
  name: "timedAuto",
  fit: (...args) => timed(() => auto.fit(...args)),
  predict: (...args) => timed(() => auto.predict(...args)),
});
