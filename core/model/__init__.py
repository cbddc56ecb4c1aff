"""Plain data: amounts, networks, results and errors. Imports nothing else from the project."""
