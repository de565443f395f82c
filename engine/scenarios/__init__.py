"""What-ifs, sweeps and the scenario file."""
