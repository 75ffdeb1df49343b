"""What a user meant by a setting, apart from the network that it is used on."""
