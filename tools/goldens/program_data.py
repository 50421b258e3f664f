"""Generates the data of the examples in specs/programs."""

from __future__ import annotations

import random
from typing import Any

from _spark import ROOT

DATA = ROOT / "specs" / "programs" / "data"
COMMON = ["the", "a", "of", "and", "today", "people", "new", "very", "big", "was", "in"]
TOPICS = {
    "cooking": ["oven", "butter", "simmer", "garlic", "recipe", "flour"],
    "money": ["shares", "bank", "profit", "market", "loan", "rates"],
    "sport": ["goal", "match", "coach", "league", "season", "score"],
}
MOODS = {
    0: ["awful", "sad", "hate", "broken", "worst", "late"],
    4: ["great", "happy", "love", "best", "fun", "thanks"],
}

rng = random.Random(1)


def write(name: str, rows: list[list[Any]], header: str = "") -> None:
    lines = [",".join("" if cell is None else str(cell) for cell in row) for row in rows]
    (DATA / name).parent.mkdir(parents=True, exist_ok=True)
    (DATA / name).write_text("\n".join([header, *lines]).lstrip() + "\n", encoding="utf-8")


def flow() -> list[Any]:
    kind = rng.choices([0, 1, 2], [6, 3, 1])[0]
    duration = round(rng.expovariate([0.5, 4, 1][kind]), 1)
    packets = 1 + int(rng.expovariate([0.1, 0.5, 0.02][kind]))
    rate = round(packets * rng.uniform(60, 900) / duration, 1) if duration else "Infinity"
    return [duration, packets, rate, ["benign", "scan", "flood"][kind]]


def sentence(own: list[str], others: list[str]) -> str:
    return " ".join(rng.choice(rng.choices([own, COMMON, others], [4, 4, 2])[0]) for _ in range(8))


def tweet(number: int) -> list[Any]:
    mood = rng.choice([0, 4])
    return [number, mood, None if number % 25 == 0 else sentence(MOODS[mood], COMMON)]


def customer(number: int) -> list[Any]:
    left = int(rng.random() < 0.2)
    cells = [int(rng.expovariate(0.2 if left else 0.7)), round(rng.gauss(60 - 25 * left, 15), 2)]
    return [number, *(None if rng.random() < 0.1 else cell for cell in cells), left]


def order(number: int) -> list[Any]:
    items, region = rng.randint(1, 9), rng.choices([0, 1, 2], [5, 3, 2])[0]
    amount = round(items * rng.uniform(8, 20 + 8 * region), 2)
    weight = round(items * rng.uniform(0.2, 2), 1)
    return [number, ["north", "south", "west"][region], items, weight, amount]


def main() -> None:
    for day, count in enumerate([160, 130, 100], 1):
        header = "duration,packets,bytesPerSecond,kind"
        write(f"flows/day-{day}.csv", [flow() for _ in range(count)], header)
    every = [word for words in TOPICS.values() for word in words]
    for (topic, words), count in zip(TOPICS.items(), [70, 50, 30], strict=True):
        lines = [sentence(words, every).capitalize() + rng.choice(".!?") for _ in range(count)]
        write(f"topics/{topic}.txt", [[line] for line in lines])
    write("tweets.csv", [tweet(number) for number in range(1, 251)], "id,sentiment,text")
    customers = [customer(number) for number in range(1, 301)]
    write("customers.csv", [row[:3] for row in customers], "id,calls,spend")
    write("outcomes.csv", [[row[0], row[3]] for row in rng.sample(customers, 290)], "id,left")
    orders = [order(number) for number in range(1, 251)]
    write("orders.csv", orders, "order,region,items,weight,amount")


if __name__ == "__main__":
    main()
