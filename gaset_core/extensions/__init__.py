"""GASet's own rules, which are not in the paper, and the chooser of entries that they share."""
