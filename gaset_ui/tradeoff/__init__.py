"""The trade-off: its sweep, and the words, chart and tables that the page and report share."""
