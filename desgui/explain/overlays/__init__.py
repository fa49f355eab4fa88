"""Results as highlights on the plants and the observer."""
