"""Makes the goldens again: `python tools/goldens/make.py [SCRIPT ...]`. Default: every script.

The Python that runs this needs the packages in requirements.txt here, and Java 17. A script with
`spark2` in its name runs in the environment that PERSPEC_SPARK24 names, which has Python 3.7,
PySpark 2.4.8 and Java 8. One with `spark3` runs in PERSPEC_SPARK35, which has PySpark 3.5.
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve()
ENVIRONMENTS = {"spark2": "PERSPEC_SPARK24", "spark3": "PERSPEC_SPARK35"}


def run(script: Path) -> bool:
    python, env = sys.executable, dict(os.environ)
    if variable := ENVIRONMENTS.get(script.stem.rpartition("_")[2]):
        home = env.get(variable)
        if home is None:
            print(f"{script.name} needs an older Spark: set {variable}", file=sys.stderr)
            return False
        python = str(Path(home, "bin", "python"))
        if Path(home, "bin", "java").exists():
            env["JAVA_HOME"] = home
    env.update(PYSPARK_PYTHON=python, PYTHONDONTWRITEBYTECODE="1")
    print(script.name, flush=True)
    done = subprocess.run([python, script], cwd=HERE.parents[2], env=env, check=False)
    return done.returncode == 0


def main(names: list[str]) -> None:
    scripts = {path.stem: path for path in sorted(HERE.parent.glob("[!_]*.py")) if path != HERE}
    if unknown := [name for name in names if name not in scripts]:
        sys.exit(f"There is no script {unknown[0]}. Choose from: {', '.join(scripts)}")
    if failed := [name for name in names or scripts if not run(scripts[name])]:
        sys.exit(f"Not made: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
