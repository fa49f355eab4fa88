"""An observer as source code, for a controller or a script."""

CODE_FILTERS = (("C source", (".c",)), ("Python module", (".py",)))
CODE_EXTENSIONS = tuple(extension for _, extensions in CODE_FILTERS for extension in extensions)
