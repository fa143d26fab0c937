"""Times zeroset against other programs, on seeded inputs. `make bench` runs it; see docs/performance.md."""
