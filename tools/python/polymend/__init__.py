"""Exact solutions of linear systems whose entries are rational functions, and Reed-Solomon codes.

>>> import polymend
>>> polymend.solve([["x", 1], [1, "x"]], [1, 0])
['x/(x**2 - 1)', '-1/(x**2 - 1)']

An entry is an integer, a `fractions.Fraction`, a string or a SymPy expression. If any argument comes from SymPy, so
does the result. Otherwise a constant comes back as an integer or a fraction, and anything else as a string.

In GF(p^k) an int is the element whose coefficients are its digits in base p. So is a number in a string if p is 2. If p
is odd, that is a multiple of 1, and the string writes the generator as z and the degree: "2*z5 + 1" is 7 in GF(3^5).

`solve`, `reduce`, `inverse`, `determinant` and `query` share these options.

field       "QQ" (the default), a prime below 2^576, or a name such as "GF(2^255-19)", "GF(2^8):0x11b" or "GF(3^5)"
full        return a `ParametricAnswer`, which says what it rests on and converts its value only on demand
max_errors  how many wrong evaluations the first attempt allows for; if there are more, it takes more points
corrupt     simulate faults: make this many evaluations wrong
max_points  give up after this many evaluations: by default 2^24, and for `query` 10^6
seed        for the choice of points
threads     how many to use; by default, one for each processor

Bad input raises `Error`, and sound input with no certain answer raises `Unsolved`. Long calls release the interpreter
lock, and stop on Ctrl-C.
"""
from ._answers import Answer, ParametricAnswer, Unsolved
from ._codec import Codec, Decoding
from ._evaluations import query, reconstruct
from ._native import Error
from ._native import version as __version__
from ._systems import determinant, inverse, reduce, solve

__all__ = ["Answer", "Codec", "Decoding", "Error", "ParametricAnswer", "Unsolved", "__version__", "determinant",
           "inverse", "query", "reconstruct", "reduce", "solve"]
