"""What every search shares: its time budget, its threads and its statistics."""
