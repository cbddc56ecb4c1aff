"""Local search for better routes. It works in floats; whatever it finds is made exact."""
