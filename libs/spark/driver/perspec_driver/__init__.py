"""Carries out Perspec's plans on Spark.

Plans arrive as JSON and stay data. Users' column names never reach Spark's parser: every column
goes by a name of our own (see `layout`). All work on rows is done in the JVM, so executors need no
Python, and only summaries of a bounded size come back to the driver.
"""
