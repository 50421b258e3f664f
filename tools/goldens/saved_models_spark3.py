"""What saved_models.py and saved_pipelines.py save, from Spark 3.5."""

from _spark import session
from saved_models import save_models
from saved_pipelines import save_pipelines

if __name__ == "__main__":
    with session() as running:
        save_models(running)
        save_pipelines(running)
