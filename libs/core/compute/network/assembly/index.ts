// The kernel's exports. ../kernel.ts declares them for the host.
export { adamStep } from "./adam.ts";
export { pass, predict, useWorkspace } from "./pass.ts";
export { combine, dot, sumGradients, toFloat32 } from "./vectors.ts";
