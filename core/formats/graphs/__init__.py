"""Formats that hold a graph: JSON, GraphML, GML, DIMACS and networkx."""
