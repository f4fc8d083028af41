"""Codewords are checked by their definition: a word, as a polynomial, vanishes at the code's roots."""
import random
from functools import reduce

import numpy
import pytest

from polymend import Codec, Error, Unsolved


def multiply(a, b):
    """In GF(2^8):0x11d."""
    return 0 if b == 0 else (a if b & 1 else 0) ^ multiply(a << 1 ^ (0x11d if a & 0x80 else 0), b >> 1)


def is_dvb_word(word):
    roots = [reduce(multiply, [2] * i, 1) for i in range(16)]
    return not any(reduce(lambda value, symbol: multiply(value, root) ^ int(symbol), word, 0) for root in roots)


@pytest.mark.parametrize("kind", [bytes, bytearray, list, lambda data: numpy.frombuffer(data, numpy.uint8),
                                  lambda data: numpy.repeat(numpy.array(list(data), ">i4"), 2)[::2]])
def test_each_type_comes_back_as_it_went(kind):
    codec, data = Codec("dvb", depth=2), random.Random(1).randbytes(2 * 188)
    frame = codec.encode(kind(data))
    assert isinstance(frame, type(kind(data))) and getattr(frame, "dtype", 0) == getattr(kind(data), "dtype", 0)
    assert list(frame[:376]) == list(data) and is_dvb_word(frame[0::2]) and is_dvb_word(frame[1::2])

    damaged = bytearray(list(frame))
    for index in (0, 7, 100, 407):
        damaged[index] ^= 0x55
    received = kind(bytes(damaged))
    decoding = codec.decode(received, erasures=[7])
    assert type(decoding.data) is type(frame) and list(decoding.data) == list(data)
    assert list(decoding.frame) == list(frame) and list(received) == list(damaged)
    assert decoding.wrong_symbols == [0, 100, 407] and decoding.grounds == "half_distance"


def test_a_code_over_a_prime_field():
    codec = Codec(field=929, length=10, parity=4, generator=3, first_root=2, root_step=5)
    word = codec.encode(numpy.array([900, 1, 2, 3, 4, 5], numpy.uint16))
    for i in range(4):
        assert sum(int(symbol) * 3**(5 * (2 + i) * power) for power, symbol in enumerate(word[::-1])) % 929 == 0
    word[0] = 17
    assert codec.decode(word).data[0] == 900


def test_bursts_are_decoded_jointly():
    rng = random.Random(2)
    codec = Codec("ccsds", depth=5)
    data = rng.randbytes(5 * 223)
    frame = rng.randbytes(5 * 20) + codec.encode(data)[5 * 20:]
    decoding = codec.decode(frame)
    assert decoding.data == data and decoding.grounds == "joint"
    with pytest.raises(Unsolved) as raised:
        codec.decode(frame, joint=False)
    assert raised.value.cause == "uncorrectable"


def test_max_errors_0_only_detects():
    with pytest.raises(Unsolved):
        Codec("dvb").decode(b"\1" + bytes(203), max_errors=0)


@pytest.mark.parametrize("call, message", [
    (lambda: Codec(), "code is missing"), (lambda: Codec("aztec"), "not one of ccsds"),
    (lambda: Codec("qr"), "parity needs"), (lambda: Codec("dvb", parity=4), "fixes the parity at 16"),
    (lambda: Codec("dvb", field=256), "fixes the field"), (lambda: Codec("dvb", length=300), "too many"),
    (lambda: Codec("dvb").encode(bytes(376)), "376 symbols, but this code takes 188"),
    (lambda: Codec("dvb").encode("text"), "expected bytes"),
    (lambda: Codec("dvb").encode(numpy.zeros(188)), "array of integers"),
    (lambda: Codec("dvb").encode(numpy.full(188, 256)), "out of range"),
    (lambda: Codec("dvb").encode(numpy.full(188, -1)), "out of range"),
    (lambda: Codec("dvb").decode(bytes(204), erasures=[204]), "from 0 to 203"),
    (lambda: Codec(field=16, parity=2).encode(bytes([16] * 13)), "not an element"),
    (lambda: Codec("pdf417", length=4, parity=2).encode(b"ab"), "cannot hold"),
])
def test_bad_calls_are_refused(call, message):
    with pytest.raises(Error, match=message):
        call()
