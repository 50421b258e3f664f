import { fileURLToPath } from "node:url";

/** The PySpark driver's folder. The package has a copy of it beside the bundle. */
export function driverFolder(): string {
  return fileURLToPath(new URL("./driver/", import.meta.url));
}
