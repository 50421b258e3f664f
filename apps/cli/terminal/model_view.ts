import type { TrainedModel } from "@perspec/runtime";
import { commaList, formatType } from "./data_view.ts";
import { section } from "./grid.ts";

/** What a saved model takes, and what it answers. */
export function modelView({ inputs, label }: TrainedModel): string[] {
  return [
    ...section("Takes", commaList(inputs.map((input) => `${input.name}: ${formatType(input)}`))),
    ...section(`Predicts ${label.column}`, commaList(label.classes.map(String))),
  ];
}
