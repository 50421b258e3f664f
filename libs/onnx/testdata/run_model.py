"""Checks an ONNX model and runs it. Reads {model, columns} as JSON, and writes what came out."""

import base64
import json
import sys

import numpy as np
import onnx
import onnxruntime

job = json.load(sys.stdin)
model = base64.b64decode(job["model"])
onnx.checker.check_model(onnx.load_from_string(model), full_check=True)

session = onnxruntime.InferenceSession(model, providers=["CPUExecutionProvider"])
metadata = session.get_modelmeta().custom_metadata_map


def tensor(port, cells):
    if port.type == "tensor(string)":
        texts = [metadata["missing_text"] if cell is None else cell for cell in cells]
        return np.array(texts, dtype=object).reshape(-1, 1)
    return np.array(cells, dtype=np.float64).reshape(-1, port.shape[1])


def without_nan(array):
    if array.dtype.kind != "f":
        return array.tolist()
    return np.where(np.isnan(array), None, array.astype(object)).tolist()


ports = session.get_inputs()
feeds = {port.name: tensor(port, cells) for port, cells in zip(ports, job["columns"], strict=True)}
labels, probabilities = session.run(["label", "probabilities"], feeds)
answer = {
    "inputs": [port.name for port in ports],
    "metadata": metadata,
    "labels": without_nan(labels),
    "probabilities": without_nan(probabilities),
}
json.dump(answer, sys.stdout)
