"""What Spark 2.4's transformers make of the cases in stages.py, as far as it has them."""

from stages import main

if __name__ == "__main__":
    main("stages-spark-2")
