"""Reads a CSV file: with_pandas.py DATA DELIMITER STORAGE.

STORAGE is where text is kept: python, or pyarrow, which pandas prefers where that is installed.
"""

import sys

import pandas as pd

path, delimiter, storage = sys.argv[1:]
pd.options.mode.string_storage = storage
print(pd.read_csv(path, sep=delimiter).shape)
