"""libFAUDES files: generators, alphabets and failure-type maps."""
