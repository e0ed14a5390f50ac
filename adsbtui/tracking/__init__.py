"""The compiled tracker that the live table and the analysis share.

The tracker takes messages in time order, and keeps one record for each aircraft: what it last said
of its quality, and where it is. Each message goes through these steps, which `loop` strings
together:

1. `admission` decides whether the message is an aircraft's own, and finds that aircraft's record.
2. `claims` copies the message's indicators into the record. A position report is joined with the
   indicators that its aircraft sent in the last minute, since it carries few of its own.
3. `locate` decodes a position, and decides whether to believe it. `checks` asks whether the
   message can be true, and `regions` whether its aircraft is in the query's airspace.
4. All that matters for counting the message is now packed in one integer, its `condition`.
5. `spans` adds the message to its aircraft's run of messages with that condition, or starts a new
   run. An aircraft says the same for minutes on end, so spans are far fewer than messages.

The tracker applies no profile and makes no histogram. Its callers do that from the spans.

`decoded` has its own steps 2 and 3 for the reports that a ground station has decoded.

`tracker.Tracker` is the way in from Python, `records` declares the data, and `current` reads an
aircraft's record for the live view. `copies` runs before all this, so that a transmission that was
received twice is tracked once.
"""
