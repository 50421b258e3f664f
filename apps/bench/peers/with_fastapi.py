"""Serves the bank tutorial's pipeline from scikit-learn with FastAPI: with_fastapi.py DATA."""

import socket
import sys
import warnings
from typing import Any

import pandas as pd
import uvicorn
from fastapi import FastAPI
from sklearn.pipeline import make_pipeline
from with_sklearn import tutorial_encoder, tutorial_network


def app_for(data: pd.DataFrame) -> FastAPI:
    model = make_pipeline(tutorial_encoder(), tutorial_network(1234)).fit(data, data.y)
    classes = model.classes_.tolist()

    # An async route stays on the event loop, which is faster here than FastAPI's thread pool.
    async def predict(rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [
            {"label": classes[row.argmax()], "probabilities": dict(zip(classes, row.tolist()))}
            for row in model.predict_proba(pd.DataFrame(rows))
        ]

    app = FastAPI()
    app.post("/predict")(predict)
    return app


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    config = uvicorn.Config(app_for(pd.read_csv(sys.argv[1], sep=";")), log_level="error")
    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    print(f"127.0.0.1:{listener.getsockname()[1]}", flush=True)
    uvicorn.Server(config).run([listener])
