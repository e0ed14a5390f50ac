"""The compiled tracker that the live table and the analysis share."""
