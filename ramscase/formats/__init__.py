"""File formats: bytes to plain values and back. Nothing here imports Django."""
