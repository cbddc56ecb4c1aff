"""The Modified Dinitz-Garg-Goemans algorithm of Debgupta, Morell and Skutella (2026)."""
