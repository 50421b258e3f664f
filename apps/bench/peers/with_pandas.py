"""Reads a CSV file with pandas: with_pandas.py DATA DELIMITER."""

import sys

import pandas as pd
from bank_columns import report

report(rows=len(pd.read_csv(sys.argv[1], sep=sys.argv[2])))
