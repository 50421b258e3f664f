"""What text.py writes, from Spark 2.4, which hashes terms differently."""

from _text import write_text_golden

if __name__ == "__main__":
    write_text_golden("text-spark-2")
