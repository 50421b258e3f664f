"""The wide network on PyTorch: with_torch.py DATA."""

import sys
import time

import pandas as pd
import torch
from bank_columns import ALL_NUMBERS, CATEGORIES, report
from torch import nn


def main() -> None:
    # Adam's moments decay into subnormal numbers, which are slow.
    torch.set_flush_denormal(True)
    torch.manual_seed(1234)
    rows = pd.read_csv(sys.argv[1], sep=";").sample(frac=1, random_state=1234)
    numbers = (rows[ALL_NUMBERS] - rows[ALL_NUMBERS].mean()) / rows[ALL_NUMBERS].std()
    features = pd.concat([numbers, pd.get_dummies(rows[CATEGORIES])], axis=1)
    cut = [int(0.7 * len(rows))]
    x, x_test = torch.tensor(features.to_numpy("float32")).contiguous().tensor_split(cut)
    y, y_test = torch.tensor((rows.y == "yes").to_numpy("int64")).tensor_split(cut)

    network = nn.Sequential(
        nn.Linear(51, 256),
        nn.ReLU(inplace=True),
        nn.Linear(256, 256),
        nn.ReLU(inplace=True),
        nn.Linear(256, 2),
    )
    adam = torch.optim.Adam(network.parameters(), fused=True)
    start = time.perf_counter()
    for _ in range(10):
        order = torch.randperm(len(y))
        for batch, labels in zip(x[order].split(256), y[order].split(256)):
            adam.zero_grad()
            nn.functional.cross_entropy(network(batch), labels).backward()
            adam.step()
    seconds = time.perf_counter() - start
    report(seconds=seconds, accuracy=float((network(x_test).argmax(1) == y_test).float().mean()))


if __name__ == "__main__":
    main()
