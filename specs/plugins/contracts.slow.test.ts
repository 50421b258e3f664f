import { builtInRegistry } from "@perspec/api/host";
import { checkOnnx, hasOnnxRuntime, trainOn } from "@perspec/onnx/testing";
import { numberColumn, Table, textColumn } from "perspec";
import logOdds from "./log_odds.ts";
import nearestCentroid from "./nearest_centroid.ts";

Deno.test(
  "a plugin's stage and model run in ONNX Runtime",
  { ignore: !hasOnnxRuntime },
  async () => {
    const registry = (await builtInRegistry()).with([logOdds, nearestCentroid], "the test");
    const table = Table.of([
      ["c", textColumn(["a", "a", "b", "b", null, "new"])],
      ["x", numberColumn([1, 2, 3, 4, 5, 6])],
      ["y", textColumn(["no", "no", "yes", "no", "yes", "yes"])],
    ]);
    const trained = await trainOn(registry, table.head(5), {
      stages: [["logOdds", { column: "c" }], ["assemble", { columns: ["c", "x"] }]],
      model: ["nearestCentroid"],
    });
    await checkOnnx(registry, [{ trained, table }]);
  },
);
