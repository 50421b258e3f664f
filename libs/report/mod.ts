/**
 * A result as one HTML page that needs no network and runs no script.
 *
 * @module
 */
export type { DataFile, Provenance, ReportInput } from "./input.ts";
export { renderReport } from "./render_report.ts";
