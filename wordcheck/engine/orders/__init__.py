"""Deciding the conditions of each weight, and the orders that follow."""
