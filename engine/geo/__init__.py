"""Where an address is: its spelling, the address book, Amap, districts and datums."""
