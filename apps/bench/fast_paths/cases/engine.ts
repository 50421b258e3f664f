import type { FastPath } from "../fast_path.ts";

const LOCAL = "libs/engines/local";

export const sharedOutputs: FastPath = {
  benchmarks: ["bank"],
  edits: [[`${LOCAL}/jobs/job_runner.ts`, "new SharedOutputs()", "undefined"]],
};

export const constantFits: FastPath = {
  benchmarks: ["bank", ["fixedCost", "maxIter: 0"]],
  edits: [[`${LOCAL}/jobs/job_runner.ts`, "new Map()", "undefined"]],
};

export const callingThread: FastPath = {
  benchmarks: ["bank"],
  edits: [[`${LOCAL}/local_engine.ts`, "!!ownsThread", "false"]],
};

export const earlyWorkers: FastPath = {
  benchmarks: ["bank", "rows"],
  edits: [[`${LOCAL}/local_engine.ts`, "looksLong(resolved)", "false"]],
};

export const noWorkers: FastPath = {
  benchmarks: ["iris"],
  edits: [[`${LOCAL}/jobs/threads.ts`, "perRun * runs >= WORK_WORTH_THREADS", "true"]],
};

export const earlyLeakChecks: FastPath = {
  benchmarks: ["bank", ["fixedCost", "maxIter: 0"]],
  edits: [[`${LOCAL}/run_experiment.ts`, "if (isEarly)", "if (false)"]],
};
