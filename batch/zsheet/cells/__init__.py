"""What cells describe, on the design sheet and the calculators alike: lines, circuits, parts."""
