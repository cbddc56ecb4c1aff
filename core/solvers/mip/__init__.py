"""Linear and mixed-integer models, and lower bounds."""
