"""From paths to one stream of messages in time order."""
