"""File formats, and numbers and dates as people write them. Nothing here knows about accounts."""
