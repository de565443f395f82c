"""Work on routes that exist already: replan around them, edit them, and price them."""
