"""The password, in front of every page, upload and download."""
