"""Documents and tables to the terminal and to files."""
