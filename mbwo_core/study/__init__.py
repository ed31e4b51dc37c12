"""Many runs: plan, execute, store, compare and report."""
