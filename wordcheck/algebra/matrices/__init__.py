"""Small matrices of rational functions, and their exponentials in closed form."""
