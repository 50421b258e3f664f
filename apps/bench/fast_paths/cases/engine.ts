import type { FastPath } from "../fast_path.ts";

export const sharedOutputs: FastPath = {
  benchmarks: ["bank"],
  edits: [[
    "libs/engines/local/fit/fit_stages.ts",
    "this.outputs.after(key, caller, step, fitted.allRows)",
    "undefined",
  ]],
};

export const claimedJobs: FastPath = {
  benchmarks: ["bank"],
  edits: [["libs/engines/local/local_engine.ts", "= ownsThread &&", "= false &&"]],
};

export const earlyStart: FastPath = {
  benchmarks: ["bank"],
  edits: [[
    "libs/engines/local/local_engine.ts",
    "sources && looksLong(experiment.draft)",
    "false",
  ]],
};

export const smallJobsInline: FastPath = {
  benchmarks: ["iris"],
  edits: [["libs/engines/local/workers.ts", "perRun * runs >= WORK_WORTH_THREADS", "true"]],
};
