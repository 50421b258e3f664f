"""The built-in stages, on Spark's own. Each learns the state that its local twin would."""

from collections.abc import Callable

from .categories import fit_index, fit_one_hot
from .choosing import fit_drop_missing, keep_all_columns
from .impute import fit_impute
from .stage import Fitted, Fitting
from .vectors import fit_assemble, fit_pca, fit_standard_scale

STAGES: dict[str, Callable[[Fitting], Fitted]] = {
    "drop": keep_all_columns,
    "select": keep_all_columns,
    "dropMissing": fit_drop_missing,
    "impute": fit_impute,
    "index": fit_index,
    "oneHot": fit_one_hot,
    "assemble": fit_assemble,
    "pca": fit_pca,
    "standardScale": fit_standard_scale,
}
