from pathlib import Path

import pytest

import zpx

ROOT = Path(__file__).parents[3]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture(autouse=True)
def restored_settings():
    before = zpx.settings()
    yield
    zpx.configure(threads=before.threads, memory_limit=before.memory_limit, progress=False)
