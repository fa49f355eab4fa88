"""Sets of state numbers, as the bits of an int."""

from collections.abc import Iterable

_MANY = 150
"""Beyond so many members, setting bits in place beats making an int for each."""


def bitset(numbers: Iterable[int]) -> int:
    # Each operation takes as long as its ints are, so here and below the zeros at the low end are left out.
    numbers, bits = list(numbers), 0
    lowest = min(numbers, default=0)
    if len(numbers) > _MANY:
        eights = bytearray((max(numbers) >> 3) + 1)
        for number in numbers:
            eights[number >> 3] |= 1 << (number & 7)
        return int.from_bytes(eights, "little")
    for number in numbers:
        bits |= 1 << number - lowest
    return bits << lowest


def members(bits: int) -> list[int]:
    """In ascending order."""
    found, lowest = [], max(0, (bits & -bits).bit_length() - 1)
    bits >>= lowest
    while bits:
        top = bits.bit_length() - 1
        found.append(lowest + top)
        bits ^= 1 << top
    return found[::-1]


def halves(bits: int) -> tuple[int, int]:
    """A set of two or more, cut at the roundest binary number between its ends, so that similar sets are cut alike."""
    lowest, highest = (bits & -bits).bit_length() - 1, bits.bit_length() - 1
    zeros = (lowest ^ highest).bit_length() - 1
    cut = highest >> zeros << zeros
    high = bits >> cut << cut
    return bits ^ high, high
