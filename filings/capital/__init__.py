"""The capital worksheet's factor sets and pages."""
