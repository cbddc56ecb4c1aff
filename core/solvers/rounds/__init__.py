"""Schedules: the sinks are served in rounds, each round within capacity."""
