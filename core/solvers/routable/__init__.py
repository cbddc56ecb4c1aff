"""The most demand that one round can serve: whole sinks, within capacities and supplies."""
