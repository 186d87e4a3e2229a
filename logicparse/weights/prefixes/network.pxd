# No types are needed: compiled as it stands, network.py works out a large grammar's sums sooner.
