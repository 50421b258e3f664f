"""Spark's vectors for seeded texts, with each kind of tokenizer, vectorizer and weighting."""

from _text import write_text_golden

if __name__ == "__main__":
    write_text_golden("text")
