"""What may be bought: the limits, the best purchase within them, and what coupons will cost."""
