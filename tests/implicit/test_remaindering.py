import random
from math import prod

import numpy as np
import pytest
from gmpy2 import mpz, prev_prime

from bezimp._native.bindings.prime_tasks import combined_terms


def largest_primes(count):
    primes = [prev_prime(109_000_000)]
    while len(primes) < count:
        primes.append(prev_prime(primes[-1]))
    return primes


def unpacked(sizes, limbs):
    parts = np.split(limbs, np.cumsum(abs(sizes))[:-1])
    return [int(np.sign(size)) * int.from_bytes(part.tobytes(), "little") for size, part in zip(sizes, parts)]


# Around the lengths of a sum and of a leaf. 115 primes leave just a bit for the sign, and 139 fill their top limb.
@pytest.mark.parametrize("count", [1, 2, 38, 39, 40, 115, 128, 129, 139, 513, 1024, 1025])
@pytest.mark.parametrize(("terms", "workers"), [(13, 1), (131, 2)])
def test_integers_come_back_from_their_residues(count, terms, workers, vector_path):
    rng, primes = random.Random(count), largest_primes(count)
    modulus = prod(primes)
    limit, power = modulus // 4 - 1, mpz(1) << (modulus.bit_length() - 4) // 64 * 64
    # Every weighted residue of this one is as large as it can be.
    extreme = -sum(modulus // p for p in primes) if count > 1 else -1
    values = [0, 1, -1, limit, -limit, power, -power, 1 - power, extreme, -extreme]
    values += [mpz(rng.randint(-limit, limit)) >> rng.choice([0, 0, 13 * count]) for _ in range(terms - len(values))]
    denominators = [rng.randrange(1, p // 2) for p in primes]
    rows = [[(value * d + p // 2) % p - p // 2 for value in [*values, 1]] for p, d in zip(primes, denominators)]
    assert unpacked(*combined_terms(np.array(primes, float), np.array(rows, np.int32), workers)) == values
