import { serveJobs } from "../serve.ts";
import { createRunner } from "./runner.ts";

serveJobs(
  (factor) => factor > 0 ? Promise.resolve(factor) : Promise.reject(new Error("No factor")),
  createRunner,
);
