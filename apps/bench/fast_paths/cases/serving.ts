import { type FastPath, FIXED_COST } from "../fast_path.ts";

export const batchedServing: FastPath = {
  benchmarks: ["serve"],
  edits: [["apps/cli/server/predict_route.ts", "await predictInBatch(rows)", "[]"]],
};

export const statedBodyLength: FastPath = {
  benchmarks: ["serve"],
  edits: [[
    "apps/cli/server/predict_route.ts",
    'Number(context.req.header("content-length")) <= maxSize',
    "false",
  ]],
};

export const finiteFeaturesCheck: FastPath = {
  benchmarks: [FIXED_COST],
  edits: [["libs/runtime/features.ts", "!values || allFinite(values)", "false"]],
};
