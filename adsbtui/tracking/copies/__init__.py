"""Finds the messages that are copies of one transmission.

A *path* is one way by which frames reach us: a receiver, or one of several files that cover the
same time. A transmission can come by several paths, or twice by one, with stamps up to 3 s apart.
But an aircraft also repeats its velocity, status and identification unchanged, and each of those
repeats is a message. Equal bytes alone therefore prove nothing.

What tells the two apart is that an aircraft in flight never sends the same position report twice.
We call such a report a *marker*. The input is taken a minute at a time, in three steps:

1. `evidence` reads from the markers how far apart the copies of each two paths are stamped, and
   whether a path delivers frames more than once.
2. `matching` pairs each frame with an equal, earlier one at such a distance. Where the lag is
   steady, only the true original is at that distance, and the count is exact.
3. Where it is not, as with receivers that send in bursts, a repeat which one receiver missed can
   pass for a copy. `estimate` works out from the markers how many transmissions there were, and
   takes back the surplus. Equal frames count alike, so it does not matter which.

`finder` cuts the input into those minutes, and `screen` spares most of them the search.
Decoded reports need none of these steps, and have a simpler rule in `reports`.
"""
