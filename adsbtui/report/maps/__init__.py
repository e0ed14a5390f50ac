"""Maps: what they show, the world under it, and their drawing for terminals and for HTML."""
