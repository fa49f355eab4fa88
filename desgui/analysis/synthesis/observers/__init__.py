"""Observers with alarms, put together from the plants near each fault."""
