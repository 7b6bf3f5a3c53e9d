"""Other algorithms, and the experiments that set them beside the default planner."""
