"""What the mouse does on a canvas. Each drag is a small class."""
