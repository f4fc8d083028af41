"""Reed-Solomon codes."""
import sys
from array import array
from collections.abc import Iterable, MutableSequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Generic, TypeVar, cast

from . import _native
from ._answers import require_solved
from ._native import Error
from ._numbers import MAX_POINTS, MAX_WORD, count, finite_domain_of, listed, refusal, shown

Symbols = TypeVar("Symbols")


@dataclass(frozen=True)
class Decoding(Generic[Symbols]):
    """A mended frame, and its data without the parity.

    wrong_symbols  the indices that were mended, ascending; erased ones do not count
    grounds        "half_distance", where errors are wrong symbols of one word; or "joint", where they are wrong columns
    certain_up_to  no other codewords explain what was received by this many errors, or fewer
    """

    data: Symbols
    frame: Symbols
    wrong_symbols: list[int]
    grounds: str
    certain_up_to: int


def named_code(name: str, parity: int | None) -> _native.ChosenCode:
    if name not in _native.code_names:
        raise Error(f"the code {shown(name)} is not one of {', '.join(_native.code_names)}")
    chosen = _native.named_code(_native.code_names.index(name))
    if chosen.code.parity == 0:
        chosen.code.parity = count("parity", parity, 1, MAX_POINTS)
    elif parity not in (None, chosen.code.parity):
        raise Error(f"the code {name} fixes the parity at {chosen.code.parity}")
    return chosen


class Codec:
    """A cyclic Reed-Solomon code, which any number of threads may use at once.

    `code` names a standard: ccsds[-e8][-conventional], dvb, g709, or with `parity` qr, data-matrix or pdf417. Otherwise
    `field` and `parity` give a code whose words vanish at generator^(root_step*(first_root + i)) for each i < parity.
    By default the generator is p in GF(p^k) and the least primitive root in GF(p), and the other two are 1. The
    generator is below 2^64, and a prime above that needs one to be given.

    `length` counts the symbols of a word, parity included, and shortens the code. A frame holds `depth` words, with
    symbol j of word i at index j*depth + i. Symbols come as bytes, a bytearray, a flat NumPy array or a list, and
    results are of the same type. No argument is changed.

    >>> codec = Codec("qr", length=9, parity=4)
    >>> frame = bytearray(codec.encode(b"hello"))
    >>> frame[1] = 0
    >>> decoding = codec.decode(bytes(frame))
    >>> decoding.data, decoding.wrong_symbols
    (b'hello', [1])
    """

    def __init__(self, code: str | None = None, *, field: Any = None, length: int | None = None,
                 parity: int | None = None, depth: int = 1, generator: int | None = None, first_root: int | None = None,
                 root_step: int | None = None) -> None:
        if code is not None:
            if any(given is not None for given in (field, generator, first_root, root_step)):
                raise Error("a named code fixes the field, the generator, first_root and root_step")
            chosen = named_code(code, parity)
        elif field is None:
            raise Error("the code is missing: give its name, or field and parity")
        else:
            domain = finite_domain_of(field)
            if generator is not None:
                generator = count("generator", generator, 1, min(domain.max_integer, MAX_WORD))
            chosen = _native.full_code(domain, count("parity", parity, 1, MAX_POINTS), generator)
            if first_root is not None:
                chosen.code.first_root = count("first_root", first_root, 0, MAX_WORD)
            if root_step is not None:
                chosen.code.root_step = count("root_step", root_step, 1, MAX_WORD)
        self._domain = chosen.domain
        self._kind = "B" if self._domain.max_integer < 256 else "Q"
        self._length = count("length", chosen.code.length if length is None else length, 1, MAX_POINTS)
        self._parity = chosen.code.parity
        self._depth = count("depth", depth, 1, MAX_POINTS)
        self._codec = chosen.make(self._length, "length")

    @property
    def length(self) -> int:
        """The symbols of a word, parity included."""
        return self._length

    @property
    def parity(self) -> int:
        """The parity symbols of a word."""
        return self._parity

    @property
    def depth(self) -> int:
        """The words of a frame."""
        return self._depth

    def encode(self, data: Symbols) -> Symbols:
        """The frame: (length - parity)*depth symbols of data, followed by their parity."""
        frame = self._copy("data", data, self._length - self._parity)
        frame.extend(self._frame_of([0]) * (self._parity * self._depth))
        self._codec.encode(frame)
        return like(data, frame)

    def decode(self, frame: Symbols, *, erasures: Iterable[int] = (), max_errors: int | None = None,
               joint: bool = True) -> Decoding[Symbols]:
        """Mends length*depth symbols, or raises `Unsolved`.

        `erasures` has the indices of symbols that are known to be unreliable. No more errors than `max_errors` are
        corrected, and 0 only detects. With `joint`, words that do not decode one by one are decoded together.
        """
        mended = self._copy("frame", frame, self._length)
        erased = [count("an erasure", index, 0, len(mended) - 1) for index in listed("erasures", erasures)]
        found, wrong = self._codec.decode(
            mended, erased, None if max_errors is None else count("max_errors", max_errors, 0, MAX_POINTS), joint)
        decoding = Decoding(like(frame, mended[:(self._length - self._parity) * self._depth]), like(frame, mended),
                            wrong, found.grounds, found.certain_up_to)
        require_solved(found, decoding)
        return decoding

    def _frame_of(self, symbols: Any) -> "array[int] | list[int]":
        """In bytes if the field's elements fit, or else in 64-bit words, or else as they are."""
        return list(map(int, symbols)) if self._domain.max_integer > MAX_WORD else array(self._kind, symbols)

    def _copy(self, name: str, symbols: Any, per_word: int) -> MutableSequence[int]:
        if isinstance(symbols, (bytes, bytearray)):
            self._require_room("a byte", 255)
            copy = self._frame_of(symbols)
        elif is_array(symbols) and symbols.ndim == 1 and symbols.dtype.kind in "iu":
            self._require_room(str(symbols.dtype), sys.modules["numpy"].iinfo(symbols.dtype).max)
            self._require_elements(name, [symbols.min(), symbols.max()] if symbols.size else [])
            copy = self._frame_of(symbols.astype(self._kind).tobytes())
        elif isinstance(symbols, list):
            self._require_elements(name, symbols)
            copy = self._frame_of(symbols)
        else:
            raise refusal(name, symbols, "bytes, a bytearray, a flat array of integers or a list")
        if len(copy) != per_word * self._depth:
            raise Error(f"{name} has {len(copy)} symbols, but this code takes {per_word * self._depth}; "
                        "length shortens it, and depth interleaves it")
        return copy

    def _require_room(self, holder: str, most: int) -> None:
        if most < self._domain.max_integer:
            raise Error(f"{holder} cannot hold every element of {self._domain.name}; give a wider array, or a list")

    def _require_elements(self, name: str, symbols: list[Any]) -> None:
        most = self._domain.max_integer
        for symbol in symbols:
            if not isinstance(symbol, (int, Integral)):
                raise refusal(name, symbol, "an integer")
            if not 0 <= int(symbol) <= most:
                raise Error(f"{name}: {shown(symbol)} is out of range: {self._domain.name} has 0 to {most}")


def is_array(symbols: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(symbols, numpy.ndarray)


def like(model: Symbols, symbols: MutableSequence[int]) -> Symbols:
    if is_array(model):
        return cast(Symbols, sys.modules["numpy"].array(symbols, dtype=cast(Any, model).dtype))
    kind = bytes if isinstance(model, bytes) else bytearray if isinstance(model, bytearray) else list
    return cast(Symbols, kind(symbols))
