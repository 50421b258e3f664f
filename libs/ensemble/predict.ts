export const predictors = [];
