"""ASTERIX CAT021: the target reports of ADS-B ground stations.

A *block* is a category (1 byte), a length (2 bytes, these three included) and records. A *record*
is a field specification, whose bits say which items follow, and those items. Nothing in the stream
gives a record's length or the edition, so a block can be read only by walking all of it.

    signature   tells blocks by their headers alone
    pcap        the packets of a capture
    packets     the datagrams in them that are ASTERIX
    editions    the table of items, which drives both parsers
    records     the plain parser of a record, and what its items mean
    headers     what the start of a block looks like
    blocks      the plain parser of blocks: it chooses layouts, and gets past damage
    compiled    the kernel, which takes sound blocks and leaves any other to `blocks`
    account     what was passed over, in words
    stations    the layout and the receiver of each station, and whether one is readsb
    parsers     both parsers as one, of bare blocks or of datagrams
    timing      dates from the times of packets
    reader      the parsers and the timing as a `Reader`
    recognition whether a file is ASTERIX, and whether it has anything to analyse

The facts are from EUROCONTROL's specification, part 12, as the asterix-specs project encodes it.
"""
