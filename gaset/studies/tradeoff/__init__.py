"""Figure 2 of the paper, and what it comes to in money."""
