"""Experiments of many runs: their numbers, and their sentences."""

from pathlib import Path

TABLE_STYLE = Path(__file__).with_name("tables.css")
