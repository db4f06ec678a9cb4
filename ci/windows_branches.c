/* Uses every function that has a Windows-only branch, so that a cross compiler checks and links them. */
#include "bezimp_types.h"
#include "platform.h"
#include "vector.h"

static void leave(void *target, void *unused)
{
    (void)unused;
    bz_escape(*(void **)target);
}

int main(void)
{
    void *target = NULL;
    uint64_t carry = 0;
    vec one = vand(splat(1.5), splat(INFINITY));
    bz_guarded(&target, leave, &target, NULL);
    bz_multiply_add(UINT64_MAX, 2, 2, &carry);
    return bz_symbol(bz_gmp_library("gmpy2.pyd"), "__gmpz_add") || bz_seconds() < 0 || bz_memory_size() < 0 ||
           bz_bit_length(carry) != 2 || !lane_bits(same(one, splat(1)));
}
