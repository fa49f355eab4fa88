"""Small widgets and helpers that every part of the editor may use."""
