"""From a feeder and a study to the arrays that kernels work on."""
