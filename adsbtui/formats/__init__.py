"""Wire and file formats: bytes in, messages out.

`known` is the table of formats. `detect` tries its rows on a file's first bytes, and `reader` gives
a reader for the format that was found.

Every format has a tolerant parser in plain Python. The common ones also have a kernel, in a module
whose name ends in `_compiled`. A text kernel reads whole lines until it meets one that it is not
sure of, and returns there. The plain parser has the last word on that line, so a kernel never
decides that a line is bad.
"""
