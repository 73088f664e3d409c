"""What every other folder uses: the ledger, `Projection`, `Result`, remarks and errors."""
