"""Reads, splits, fits and scores on Spark, as the Perspec command asks.

Requests arrive as JSON and stay data. Users' column names never reach Spark's parser: every column
goes by a name of our own (see `frame`). All work on rows is done in the JVM, so executors need no
Python. Errors and warnings go back as a code and data, and are worded by the command.
"""
