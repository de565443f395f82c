"""What people see and take away. It imports the engine, never the reverse."""
