"""Tables, in CSV, TSV and workbooks."""
