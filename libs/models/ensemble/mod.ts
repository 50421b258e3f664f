/**
 * Models that are made of other models.
 *
 * @module
 */
import { auto } from "./auto/auto.ts";
import { blend } from "./blend/blend.ts";

export { auto, blend };

export const models = [blend, auto] as const;
