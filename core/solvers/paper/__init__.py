"""The rounding, the schedules and the routable demand of the paper, with their guarantees."""
