"""Read and check the user's tables, and reconstruct each population's runs."""
