"""Sets of state numbers, as the bits of an int."""

from collections.abc import Iterable


def bitset(numbers: Iterable[int]) -> int:
    bits = 0
    for number in numbers:
        bits |= 1 << number
    return bits


def members(bits: int) -> list[int]:
    """In ascending order."""
    found = []
    while bits:
        top = bits.bit_length() - 1
        found.append(top)
        bits ^= 1 << top
    return found[::-1]


def halves(bits: int) -> tuple[int, int]:
    """A set of two or more, cut at the roundest binary number between its ends, so that similar sets are cut alike."""
    lowest, highest = (bits & -bits).bit_length() - 1, bits.bit_length() - 1
    zeros = (lowest ^ highest).bit_length() - 1
    cut = highest >> zeros << zeros
    high = bits >> cut << cut
    return bits ^ high, high
