"""What surrounds every page: the frame, the menu and the sidebar."""
