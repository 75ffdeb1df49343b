"""The paper's experiment on splitting a budget."""
