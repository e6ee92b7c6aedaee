"""What is made of any methodology's slices: the result, advice, and the effect of each change."""
