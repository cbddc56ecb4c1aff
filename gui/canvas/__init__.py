"""The drawing: geometry, painting, hit-testing and gestures."""
