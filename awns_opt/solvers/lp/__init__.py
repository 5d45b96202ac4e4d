"""Linear relaxations in floating point. They only suggest multipliers; whole numbers decide."""
