import { columnOption, defineStage, numberColumn, withFields, z } from "perspec";

const FOLDS = 5;

/** Each category's smoothed log odds of the positive class, over these rows. */
function logOdds(
  categories: readonly (string | null)[],
  isPositive: (row: number) => boolean,
  rows: Iterable<number>,
): Map<string, number> {
  const tallies = new Map<string, [others: number, positives: number]>();
  for (const row of rows) {
    const category = categories[row];
    if (category === null) continue;
    if (!tallies.has(category)) tallies.set(category, [1, 1]);
    tallies.get(category)![Number(isPositive(row))]++;
  }
  return new Map([...tallies].map(([category, [no, yes]]) => [category, Math.log(yes / no)]));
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
    return [
      ...logOdds(table.texts(column), (row) => labels[row] === positive, table.rowIds.keys()),
    ];
  },

  // A missing or unseen category gets even odds.
  transform(table, entries, { column }) {
    const odds = new Map(entries);
    return table.with(
      column,
      numberColumn(table.texts(column).map((text) => odds.get(text!) ?? 0)),
    );
  },

  // A training row must not see its own label, nor those of its group or of later rows.
  transformTraining(table, _, { column }, { label, random, folds }) {
    const { labels, positive } = label!;
    const categories = table.texts(column);
    const values = new Float64Array(table.rows);
    const draws = Float64Array.from(table.rowIds, random("folds"));
    for (const { train, validation } of folds(table, FOLDS, { draws })) {
      const odds = logOdds(categories, (row) => labels[row] === positive, train);
      for (const row of validation) values[row] = odds.get(categories[row]!) ?? 0;
    }
    return table.with(column, numberColumn(values));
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
