"""What the engines share: accounts, horizons, required reserves and random futures."""
