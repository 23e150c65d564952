"""Tables: delimited text, NDBC files and spreadsheets."""
