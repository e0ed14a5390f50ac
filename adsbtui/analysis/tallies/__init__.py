"""Each module sums the spans up into one part of the result."""
