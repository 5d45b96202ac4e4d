"""Linear relaxations in floating point. They only suggest multipliers; whole numbers decide.

`relaxation` is the way in. It uses `dual_simplex` where it can, and otherwise `highs`, whose import is put
off until then.
"""
