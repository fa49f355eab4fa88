"""Work that runs beside the window, in child processes."""
