"""What the makers' accounts say: price against ESP, cost learning, and where the ESP is heading."""
