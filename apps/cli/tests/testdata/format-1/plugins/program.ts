// Written against version 0.1.
import { check, loadModel, UserError } from "perspec";
import plugins from "./plugins.ts";

const model = await loadModel("model.json", { plugins });
console.log(JSON.stringify(model.predict({ a: 3, b: 1, price: "$5" })));
await check({ data: "rows.csv", label: "z", model: "perceptron" }).catch((error) =>
  console.log(error instanceof UserError)
);
await check("broken.yaml").catch(({ problems: [{ place }] }) => console.log(place.line, place.column));
