class FormatError(ValueError):
    """A file or value cannot be read or written. The message names the place, cause and cure."""
