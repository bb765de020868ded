"""Figure 1 of the paper, the trap, and how W is learned."""
