"""How the price has fallen with experience: the ways to fit that, and the tests between them."""
