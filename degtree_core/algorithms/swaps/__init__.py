"""Local search by edge swaps: DNLS, FLS, FWLS and BCLS."""
