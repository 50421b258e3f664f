export { fitBoosting } from "./fit.ts";
export { joinBoosting } from "./workspace.ts";
