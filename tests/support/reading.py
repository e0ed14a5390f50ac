"""A file's frames, read as the product reads them."""

from adsbtui.basics.records import join
from adsbtui.formats.detect import detect
from adsbtui.formats.messages import Receivers, frames_of
from adsbtui.formats.reader import reader_for


def read(content, piece=97, **options):
    """The format, the frames and the flaws of a file that comes in pieces of this size."""
    data = content if isinstance(content, bytes) else content.encode()
    found = detect(data, whole=True, **options)
    receivers = Receivers()
    reader = reader_for(found, receivers)
    batches = [reader.feed(data[at : at + piece]) for at in range(0, len(data), piece)]
    messages = join([*batches, reader.finish()])
    return found, list(frames_of(messages, receivers)), reader.flaws
