/** The keys of an experiment that hold plugins. The compiler's `SETTINGS` describes the others. */
export const SECTIONS = {
  data: "The data: a path relative to this file, or { path, format, ... }. " +
    "What is not given is detected.",
  plugins: "Modules whose stages, readers, models and metrics this file uses: " +
    "relative paths, or npm: specifiers.",
  stages: "The steps from the data's columns to the model's features, in order.",
  model: "The classifier.",
  models: "In place of model: several by name, compared on the same splits.",
  sweep: "Values to try, by their path in model, models or stages. " +
    "Each combination becomes a model.",
  evaluate: "How the rows are divided for training and testing. Default: holdout.",
  metrics: "What to measure. The first one leads the verdict. Default: accuracy.",
};
