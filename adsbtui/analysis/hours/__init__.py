"""An hour is the unit of work.

`summarise` turns the messages of one hour into a `Summary`. It starts each hour with a new tracker,
which it first feeds the 11 minutes before: that is longer than a position or a value lives. So a
summary depends on nothing but those 71 minutes and the `Counting`. It can be made by any process,
in any order, and be kept, and the result is the same to the byte.

`plan` says which files each hour needs, and shares the hours out as `tasks`. `collect` takes what
it can from the `cache`, and has the rest made.

What outlives an hour is settled afterwards, from all the summaries: `analysis.roster` joins the
pieces of each flight, and finds its version.
"""
