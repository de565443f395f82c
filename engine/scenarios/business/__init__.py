"""The business case: own vans or a carrier, on a day and over a year."""
