"""What plans teach."""
