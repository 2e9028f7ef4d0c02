"""The figures by which a method is chosen, beside its strong and weak order."""
