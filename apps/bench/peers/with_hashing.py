"""Times scikit-learn's HashingVectorizer: with_hashing.py DATA TOKENIZER.

TOKENIZER is pattern, its default, or split, which is faster. Like bagOfWords, it only counts.
"""

import sys
import time

import pandas as pd
from bank_columns import report
from sklearn.feature_extraction.text import HashingVectorizer

texts = pd.read_csv(sys.argv[1]).text.tolist()
splitting = {"tokenizer": str.split, "token_pattern": None} if sys.argv[2] == "split" else {}
vectorizer = HashingVectorizer(n_features=2**18, norm=None, alternate_sign=False, **splitting)

started = time.perf_counter()
vectorizer.transform(texts)
report(seconds=time.perf_counter() - started)
