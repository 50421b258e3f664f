import { threadId } from "node:worker_threads";
import { UserError } from "@perspec/diagnostics";

/** Runs the jobs of the pool's tests. `factor` comes from `setUp`, and `offset` from the batch. */
export function createRunner(factor, offset) {
  return {
    run(job, { shareWork }) {
      if (job === "reject") throw new UserError({ code: "rejected", message: "No" });
      if (job === "throw") throw new RangeError("Too far");
      if (job === "exit") Deno.exit(3);
      while (job === "spin");
      if (job !== "borrow") return { value: job * factor + offset, threadId };
      const helper = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
      shareWork(helper);
      Atomics.wait(helper, 0, -1);
      return { helper: helper[0], threadId };
    },
    help(helper) {
      Atomics.store(helper, 0, threadId);
      Atomics.notify(helper, 0);
    },
  };
}
