/* What Cython cannot say: non-local exit, clocks, waiting, memory size, CPU features and symbol look-up. */
#ifndef BEZIMP_PLATFORM_H
#define BEZIMP_PLATFORM_H

#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>
#else
#include <dlfcn.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>
#endif

/* The default tol, and the least margin of a flat box, as fractions of the largest coordinate: 2**-50 and 2**-40. */
#define BZ_DEFAULT_TOL (1.0 / 1125899906842624.0)
#define BZ_FLAT_MARGIN (1.0 / 1099511627776.0)
/* More than a short formula on moderate values can lose to underflow. */
#define BZ_UNDERFLOW 1e-300

#ifdef __MINGW64__ /* Given no frame, longjmp only restores registers. The kernels have nothing to unwind. */
#define BZ_SETJMP(buffer) _setjmp(buffer, NULL)
#define BZ_LONGJMP longjmp
#elif defined(_WIN32)
#define BZ_SETJMP setjmp
#define BZ_LONGJMP longjmp
#else /* These two leave the signal mask alone, which saves a system call on BSDs. */
#define BZ_SETJMP _setjmp
#define BZ_LONGJMP _longjmp
#endif

/* Calls body(first, second), which may leave early through bz_escape(*target). */
static inline void bz_guarded(void **target, void (*body)(void *, void *), void *first, void *second)
{
    jmp_buf here;
    void *outer = *target;
    *target = &here;
    if (!BZ_SETJMP(here))
        body(first, second);
    *target = outer;
}

static inline void bz_escape(void *target) { BZ_LONGJMP(*(jmp_buf *)target, 1); }

static inline double bz_seconds(void)
{
#ifdef _WIN32
    return 1e-3 * (double)GetTickCount64();
#else
    struct timespec now;
#ifdef CLOCK_MONOTONIC_COARSE
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
#endif
}

#ifdef _WIN32
static inline void bz_yield_core(void) { SwitchToThread(); }
static inline void bz_nap(void) { Sleep(1); }
#else
static inline void bz_yield_core(void) { sched_yield(); }
static inline void bz_nap(void) { nanosleep(&(struct timespec){0, 1000000}, NULL); }
#endif

/* Physical memory in bytes, or the container's share of it. */
static inline double bz_memory_size(void)
{
#ifdef _WIN32
    MEMORYSTATUSEX status;
    status.dwLength = sizeof status;
    return GlobalMemoryStatusEx(&status) ? (double)status.ullTotalPhys : 1e300;
#else
    const char *limits[] = {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
    double size = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE), limit;
    for (int i = 0; i < 2; i++) {
        FILE *file = fopen(limits[i], "r");
        if (!file)
            continue;
        if (fscanf(file, "%lf", &limit) == 1 && limit < size)
            size = limit;
        fclose(file);
    }
    return size;
#endif
}

#if defined(__x86_64__) && defined(__GNUC__)
#define bz_has_avx2() (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
#define bz_has_avx512() (bz_has_avx2() && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
#else
#define bz_has_avx2() 0
#define bz_has_avx512() 0
#endif

/* The GMP that gmpy2's extension module, already loaded from `path`, calls. */
static inline void *bz_gmp_library(const char *path)
{
#ifdef _WIN32
    const char *names[] = {"libgmp-10.dll", "gmp-10.dll", "gmp.dll", path};
    HMODULE library = NULL;
    for (int i = 0; i < 4 && !library; i++)
        library = GetModuleHandleA(names[i]);
    return (void *)library;
#else
    return dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
#endif
}

static inline void *bz_symbol(void *library, const char *name)
{
#ifdef _WIN32
    return (void *)GetProcAddress((HMODULE)library, name);
#else
    return dlsym(library, name);
#endif
}

/* The low word of a * b + c + *carry; the high word goes to *carry. */
static inline uint64_t bz_multiply_add(uint64_t a, uint64_t b, uint64_t c, uint64_t *carry)
{
#if defined(__x86_64__) && defined(__GNUC__) && !defined(BEZIMP_SCALAR)
    /* GCC takes twice as many instructions for the sums of 128-bit numbers below. */
    uint64_t high;
    __asm__("mulq %2; addq %3, %0; adcq $0, %1; addq %4, %0; adcq $0, %1"
            : "+&a"(b), "=&d"(high) : "r"(a), "rm"(c), "r"(*carry) : "cc");
    *carry = high;
    return b;
#elif defined(__SIZEOF_INT128__) && !defined(BEZIMP_SCALAR)
    unsigned __int128 total = (unsigned __int128)a * b + c + *carry;
    *carry = (uint64_t)(total >> 64);
    return (uint64_t)total;
#else
    DWORD64 high;
    uint64_t low = UnsignedMultiply128(a, b, &high) + c, total = low + *carry;
    *carry = high + (low < c) + (total < low);
    return total;
#endif
}

static inline int bz_bit_length(uint64_t word)
{
#ifdef __GNUC__
    return word ? 64 - __builtin_clzll(word) : 0;
#else
    int length = 0;
    for (; word; word >>= 1)
        length++;
    return length;
#endif
}

#endif
