"""The Regret page and `gaset regret`: Figure 1 of the paper, the trap, and learning W."""
