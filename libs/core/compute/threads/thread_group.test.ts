import assert from "node:assert/strict";
import { groupTasks, withWorker } from "./testdata/helper.ts";
import { ThreadGroup } from "./thread_group.ts";

function withGroup(use) {
  return withWorker((flag, post) => {
    const group = new ThreadGroup(groupTasks(flag), 2, (group) => post({ group }));
    try {
      use(group);
    } finally {
      group.close();
    }
  });
}

Deno.test("the parts' results are summed in order, whichever thread runs them", () =>
  withGroup((group) => {
    for (let offset = 1; offset < 50; offset++) {
      const terms = Array.from({ length: 1000 }, (_, part) => 1 / (part + offset));
      assert.equal(group.run("reciprocal", 1000, offset), terms.reduce((a, b) => a + b));
    }
  }));

Deno.test("a part that fails on a worker fails the task", () =>
  withGroup((group) => assert.throws(() => group.run("failOnWorker", 8), /worker thread/)));
