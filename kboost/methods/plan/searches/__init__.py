"""The searches for a plan: by splits on any network, and plan by plan on a small one."""
