"""Check a user's flux routine against ours, and say why it differs."""
