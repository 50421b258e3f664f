import { columnOption, defineStage, numberColumn, type Table, withFields, z } from "perspec";

const FOLDS = 5;

/** Each category's smoothed log odds of the positive class, over the rows that `counts` lets in. */
function logOdds(
  categories: readonly (string | null)[],
  isPositive: (row: number) => boolean,
  counts: (row: number) => boolean,
): Map<string, number> {
  const tallies = new Map<string, [others: number, positives: number]>();
  categories.forEach((category, row) => {
    if (category === null || !counts(row)) return;
    if (!tallies.has(category)) tallies.set(category, [1, 1]);
    tallies.get(category)![Number(isPositive(row))]++;
  });
  return new Map([...tallies].map(([category, [no, yes]]) => [category, Math.log(yes / no)]));
}

/** A missing or unseen category gets even odds. */
function encoded(table: Table, column: string, oddsFor: (row: number) => Map<string, number>) {
  const values = table.texts(column).map((text, row) => oddsFor(row).get(text!) ?? 0);
  return table.with(column, numberColumn(values));
}

/** An example of a stage that learns from the label, and exports itself to ONNX. */
export default defineStage({
  name: "logOdds",
  description: "Replaces a category with the log odds of the positive class in its rows.",
  options: z.strictObject({ column: columnOption({ types: ["text"] }) }),
  usesLabel: true,

  schema: (input, { column }) => withFields(input, { name: column, type: "number" }),

  fit(table, { column }, { label }) {
    const { labels, positive } = label!;
    return [...logOdds(table.texts(column), (row) => labels[row] === positive, () => true)];
  },

  transform(table, entries, { column }) {
    const odds = new Map(entries);
    return encoded(table, column, () => odds);
  },

  // A training row must not see its own label, so it gets the odds of the other folds.
  transformTraining(table, _, { column }, { label, random }) {
    const { labels, positive } = label!;
    const draw = random("folds");
    const folds = Array.from(table.rowIds, () => Math.floor(draw() * FOLDS));
    const categories = table.texts(column);
    const byFold = Array.from(
      { length: FOLDS },
      (_, fold) =>
        logOdds(categories, (row) => labels[row] === positive, (row) => folds[row] !== fold),
    );
    return encoded(table, column, (row) => byFold[folds[row]]);
  },

  toOnnx(graph, entries, { column }) {
    const position = graph.add("LabelEncoder", [graph.column(column).tensor], {
      keys_strings: { strings: entries.map(([category]) => category) },
      values_int64s: { ints: [...entries.keys()] },
      default_int64: entries.length,
    });
    const odds = graph.doubles([...entries.map(([, value]) => value), 0]);
    graph.columns.set(column, { type: "number", tensor: graph.add("Gather", [odds, position]) });
  },
});
