"""How tight the bounds around the boost are."""
