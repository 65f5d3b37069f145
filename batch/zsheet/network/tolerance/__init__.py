"""What a network does with its parts off their nominal values: worst case and yield."""
