"""From the text of each language to one small tree of statements."""
