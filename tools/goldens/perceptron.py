"""The batch perceptron on the breast cancer data, in NumPy. Spark has no such model."""

import numpy as np
from _spark import ROOT, write_golden

LEARNING_RATE = 0.01
EPOCHS = 20


def main() -> None:
    cells = np.loadtxt(ROOT / "datasets" / "breast-cancer.csv", str, delimiter=",", skiprows=1)
    x, y = cells[:, 2:].astype(float), np.where(cells[:, 1] == "M", 1, -1)
    weights, bias, errors = np.zeros(x.shape[1]), 0.0, []
    for _ in range(EPOCHS):
        wrong = np.where(x @ weights + bias >= 0, 1, -1) != y
        errors.append(int(wrong.sum()))
        weights += LEARNING_RATE * (y[wrong, None] * x[wrong]).sum(axis=0)
        bias += LEARNING_RATE * y[wrong].sum()
    golden = {
        "learningRate": LEARNING_RATE,
        "epochs": EPOCHS,
        "errorsPerEpoch": errors,
        "weights": weights.tolist(),
        "bias": bias,
        "accuracy": np.mean(np.where(x @ weights + bias >= 0, 1, -1) == y),
    }
    write_golden("breast-cancer-perceptron", golden)


if __name__ == "__main__":
    main()
