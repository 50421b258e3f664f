export type * from "./trained_model.ts";
