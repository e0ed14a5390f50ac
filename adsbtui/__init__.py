"""Record, watch and analyse the quality that aircraft claim in ADS-B."""

__version__ = "1.0.0"
