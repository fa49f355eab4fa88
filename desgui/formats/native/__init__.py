"""Our own files: projects, exported observers and traces."""
