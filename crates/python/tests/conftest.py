import sys
from pathlib import Path

import pytest

import zpx

ROOT = Path(__file__).parents[3]
sys.path.insert(0, str(ROOT / "crates/python/examples"))


@pytest.fixture
def root():
    return ROOT


@pytest.fixture(autouse=True)
def restored_settings():
    before = zpx.settings()
    yield
    zpx.configure(threads=before.threads, memory_limit=before.memory_limit, progress=False)
