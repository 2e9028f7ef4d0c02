"""The functions of the languages and of their usual libraries, as far as they are followed."""
