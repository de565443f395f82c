"""From the bytes of the daily files to a Day: cells, then tables, then places, with findings."""
