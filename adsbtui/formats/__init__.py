"""Wire and file formats: bytes in, messages out.

A text kernel reads whole lines until it meets one that it is not sure of, and returns there. The format's
tolerant parser in Python has the last word on that line, so a kernel never decides that a line is bad.
"""
