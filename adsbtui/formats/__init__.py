"""Wire and file formats: bytes in, messages out."""
