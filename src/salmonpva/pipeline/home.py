"""Where the workflow's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# An installed wheel carries them inside the package; a checkout has them at its root.
HOME = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
DEFAULT_CONFIGS = (Path("config.yaml"), Path("config/config.yaml"))


def default_config() -> Path:
    return next((path for path in DEFAULT_CONFIGS if path.exists()), DEFAULT_CONFIGS[0])
