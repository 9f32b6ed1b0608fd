"""The checks on dates that no shape can make in linear time. ``shapes/toolkit/`` words them."""
