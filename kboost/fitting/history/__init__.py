"""Past launches, as a fit takes them."""
