import assert from "node:assert/strict";
import { parallelMap } from "./parallel_map.ts";
import { itemMaker, withWorker } from "./testdata/helper.ts";
import { MAX_PARTS } from "./thread_group.ts";

Deno.test("the items come in order, also where they outnumber the parts of a task", () =>
  withWorker((flag, post) => {
    const length = 2 * MAX_PARTS + 1;
    const items = parallelMap(length, itemMaker(flag), 2, (map) => post({ map }));
    assert.deepEqual(items, Array.from({ length }, (_, index) => itemMaker(flag)(index)));
  }));

Deno.test("the first error in order is thrown, on whichever thread it arose", async () => {
  for (const failing of [[0, 1], [1, 2], [7, 3]]) {
    await withWorker((flag, post) =>
      assert.throws(
        () => parallelMap(10, itemMaker(flag, failing), 2, (map) => post({ map, failing })),
        new RangeError(`item ${Math.min(...failing)}`),
      )
    );
  }
});

Deno.test("the caller computes every item if no thread comes", () => {
  assert.deepEqual(parallelMap(4, (index) => index * index, 8, () => {}), [0, 1, 4, 9]);
});
