"""MAPF Lab: see, teach and test why multi-agent path finding is hard."""
