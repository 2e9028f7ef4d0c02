"""Frozen methods: what a method file means."""
