"""One module for each task, which says what runs in what order."""
