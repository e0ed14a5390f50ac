"""Importing this lets kernels call the plain functions of `me` and `frame`.

Those modules cannot say so themselves, because the recorder imports them and must not load Numba.
"""

from adsbtui.basics.jit import inlined
from adsbtui.modes import frame, me

inlined(me.bits)
inlined(me.placed)
inlined(me.has_coordinates)
inlined(me.is_position)
inlined(me.is_status)
inlined(me.is_surface)
inlined(frame.is_mlat)
