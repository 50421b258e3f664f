/** Ways to plant a leak in a data set, as each comes about in practice. */
import { type Random, shuffle } from "@perspec/random";

export type Row = Record<string, string | number | boolean | null>;

export const LABEL = "target";

export interface Plant {
  /** The warning that should be given. */
  readonly code: string;
  readonly description: string;
  /** The column that the warning must name. */
  readonly column?: string;
  /** Columns that the experiment does not use as features. */
  readonly unused?: readonly string[];
  /** `rows` are in a random order. */
  make(rows: readonly Row[], random: Random): Row[];
}

const DAY = 86_400_000;
/** The noise between two rows of one entity or period, in standard deviations of the column. */
const JITTER = 0.2;
/** The chance that a category differs between them. */
const CHANGE = 0.1;
const MAX_ROWS = 5000;

function pick<T>(items: readonly T[], random: Random): T {
  return items[Math.floor(random() * items.length)];
}

function gaussian(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** The rows of each class, the commonest first. */
function byClass(rows: readonly Row[]): Row[][] {
  return [...Map.groupBy(rows, (row) => row[LABEL]).values()].sort((a, b) => b.length - a.length);
}

function distinctLabels(rows: readonly Row[]): Row[string][] {
  return byClass(rows).map(([first]) => first[LABEL]);
}

/** A function that measures a row again: numbers get noise, and some categories change. */
function remeasurer(rows: readonly Row[], random: Random): (row: Row) => Row {
  const spreads = new Map(
    Object.keys(rows[0]).map((name) => {
      const values = rows.map((row) => row[name]).filter((value) => typeof value === "number");
      const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
      const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
      return [name, Math.sqrt(squares / values.length)];
    }),
  );
  return (row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, value]) => {
        if (name === LABEL) return [name, value];
        if (typeof value !== "number") {
          return [name, random() < CHANGE ? pick(rows, random)[name] : value];
        }
        return [name, value + JITTER * spreads.get(name)! * gaussian(random)];
      }),
    );
}

/** Each row measured from `min` to `max` times in a row, with the number of the row it comes from. */
function remeasured(
  rows: readonly Row[],
  [min, max]: readonly [number, number],
  random: Random,
): [Row, number][] {
  const again = remeasurer(rows, random);
  return rows.slice(0, 2 * MAX_ROWS / (min + max)).flatMap((row, i) =>
    Array.from(
      { length: min + Math.floor(random() * (max - min + 1)) },
      (): [Row, number] => [again(row), i],
    )
  );
}

function dated(rows: readonly Row[]): Row[] {
  return rows.map((row, i) => ({
    date: new Date(Date.UTC(2010, 0) + i * DAY).toISOString().slice(0, 10),
    ...row,
  }));
}

export const PLANTS: readonly Plant[] = [
  {
    code: "duplicate-rows",
    description: "Half of the rows appear twice",
    make: (rows, random) => shuffle([...rows, ...rows.slice(0, rows.length / 2)], random),
  },
  {
    code: "duplicate-rows",
    description: "A fifth of the rows appear twice, under new ids",
    unused: ["id"],
    make: (rows, random) =>
      shuffle([...rows, ...rows.slice(0, rows.length / 5)], random).map((row, id) => ({
        id,
        ...row,
      })),
  },
  {
    code: "duplicate-rows",
    description: "All but the commonest class are oversampled three times",
    make(rows, random) {
      const rarer = byClass(rows).slice(1).flat();
      return shuffle([...rows, ...rarer, ...rarer], random);
    },
  },
  {
    code: "label-leak",
    description: "A recoded label, with 1% of its values drawn at random",
    column: "status",
    make(rows, random) {
      const classes = distinctLabels(rows);
      const source = (row: Row): Row => random() < 0.01 ? pick(rows, random) : row;
      return rows.map((row) => ({ ...row, status: `s${classes.indexOf(source(row)[LABEL])}` }));
    },
  },
  {
    code: "label-leak",
    description: "A column that is filled in for 90% of one class only",
    column: "refund",
    make(rows, random) {
      const [, outcome] = distinctLabels(rows);
      const refund = (row: Row): number | null =>
        row[LABEL] === outcome && random() < 0.9 ? Math.round(500 * random()) : null;
      return rows.map((row) => ({ ...row, refund: refund(row) }));
    },
  },
  {
    code: "label-leak",
    description: "The class number plus noise with a deviation of 0.15",
    column: "rating",
    make(rows, random) {
      const classes = distinctLabels(rows);
      return rows.map((row) => (
        { ...row, rating: classes.indexOf(row[LABEL]) + 0.15 * gaussian(random) }
      ));
    },
  },
  {
    code: "grouped-rows",
    description: "3 to 9 visits of each patient, whose id is not a feature",
    column: "patient_id",
    unused: ["patient_id"],
    make: (rows, random) =>
      shuffle(remeasured(rows, [3, 9], random), random)
        .map(([row, id]) => ({ patient_id: id, ...row })),
  },
  {
    code: "grouped-rows",
    description: "2 to 6 rows of each entity, in a feature that is not named like an id",
    column: "ref",
    make: (rows, random) =>
      remeasured(rows, [2, 6], random).map(([row, id]) => ({ ref: `R${id}`, ...row })),
  },
  {
    code: "time-ordered",
    description: "Dated rows in a random order, whose state lasts 5 to 15 days",
    column: "date",
    unused: ["date"],
    make: (rows, random) =>
      shuffle(dated(remeasured(rows, [5, 15], random).map(([row]) => row)), random),
  },
  {
    code: "time-ordered",
    description: "Dated rows with a rising price, and classes that change meaning in 10 periods",
    column: "date",
    unused: ["date"],
    make(rows, random) {
      const classes = distinctLabels(rows);
      return dated(rows).map((row, i) => {
        const shift = Math.floor(10 * i / rows.length);
        const label = classes[(classes.indexOf(row[LABEL]) + shift) % classes.length];
        return { ...row, price_level: 100 * i / rows.length + gaussian(random), [LABEL]: label };
      });
    },
  },
  {
    code: "time-ordered",
    description: "Readings in order without a date, whose state lasts 10 to 30 rows",
    make: (rows, random) => remeasured(rows, [10, 30], random).map(([row]) => row),
  },
];

/** A set's rows, or a sample of a large one, with a leak. */
export function planted(plant: Plant, rows: readonly Row[], random: Random): Row[] {
  return plant.make(shuffle([...rows], random).slice(0, MAX_ROWS), random);
}
