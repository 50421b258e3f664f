import { defineExperiment, type Experiment, check, run, type RunOptions, train, type TrainOptions, loadModel, type Prediction, type SavedModel, type Result, type Progress, z, checkStage, columnOption, columnsOption, defineMetric, defineModel, defineReader, defineStage, type Label, type Plugin, type Problem, UserError, booleanColumn, type Column, denseColumn, denseRow, type Field, numberColumn, type Schema, Table, textColumn, toMatrix, withFields } from "perspec";
export { defineExperiment, type Experiment, check, run, type RunOptions, train, type TrainOptions, loadModel, type Prediction, type SavedModel, type Result, type Progress, z, checkStage, columnOption, columnsOption, defineMetric, defineModel, defineReader, defineStage, type Label, type Plugin, type Problem, UserError, booleanColumn, type Column, denseColumn, denseRow, type Field, numberColumn, type Schema, Table, textColumn, toMatrix, withFields };
export type Members = [
  Pick<Experiment, "name" | "plugins" | "data" | "label" | "stages" | "model" | "models" | "sweep" | "evaluate" | "metrics" | "importance">,
  Pick<RunOptions, "workers" | "signal" | "onProgress">,
  Pick<TrainOptions, "model" | "workers" | "signal" | "onProgress">,
  Pick<Prediction, "label" | "probabilities">,
  Pick<SavedModel, "classes" | "inputs" | "predict" | "save">,
  Pick<Result, "format" | "name" | "rows" | "classes" | "positive" | "metrics" | "verdict" | "best" | "models" | "baseline" | "comparisons" | "warnings">,
  Pick<Progress, "share" | "fitsDone" | "fits">,
  Pick<Problem, "message" | "hint" | "place" | "option" | "cell">,
  Pick<UserError, "name" | "problems" | "message" | "stack" | "cause">,
  Pick<Field, "name" | "type" | "width" | "shares" | "categories" | "missing" | "empty" | "notNumber" | "missingMarkers" | "from">,
  Pick<Table, "rowIds" | "rows" | "names" | "has" | "column" | "numbers" | "texts" | "cell" | "with" | "withAll" | "drop" | "take" | "head" | "share">,
];
