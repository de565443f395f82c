"""How large the input may be: well above ten times a city day."""

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_STOPS = 50_000
MAX_ROWS = 200_000
MAX_COLUMNS = 4_000
MAX_CELLS = 16_000_000
