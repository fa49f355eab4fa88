"""The system libraries that Qt needs on Linux."""
