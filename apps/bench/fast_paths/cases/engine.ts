import { type FastPath, FIXED_COST } from "../fast_path.ts";

const LOCAL = "libs/engines/local";

export const sharedOutputs: FastPath = {
  benchmarks: ["bank", FIXED_COST],
  edits: [[`${LOCAL}/jobs/job_runner.ts`, "new SharedOutputs()", "undefined"]],
};

export const constantFits: FastPath = {
  benchmarks: [FIXED_COST],
  edits: [[`${LOCAL}/jobs/job_runner.ts`, "new Map()", "undefined"]],
};

export const callingThread: FastPath = {
  benchmarks: ["bank"],
  edits: [[`${LOCAL}/local_engine.ts`, "!!ownsThread", "false"]],
};

export const earlyWorkers: FastPath = {
  benchmarks: ["rows"],
  edits: [[`${LOCAL}/local_engine.ts`, "looksLong(resolved)", "false"]],
};

export const noWorkers: FastPath = {
  benchmarks: ["iris"],
  edits: [[`${LOCAL}/jobs/threads.ts`, "perRun * runs >= WORK_WORTH_THREADS", "true"]],
};
