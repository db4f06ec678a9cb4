/* Hands the functions of version 4 to ctypes, through the header. */
#include <bezimp.h>

int start(void) { return bezimp_import(); }

#define EXPORT(name) void (*const name)(void) = (void (*)(void))bezimp_##name
EXPORT(implicitize_q_with_progress);
EXPORT(implicitize_patch_q_with_progress);
EXPORT(free_rationals);
EXPORT(round_patch_equation);
EXPORT(evaluate_patch);
EXPORT(pack_path);
EXPORT(free_path);
EXPORT(signed_distance);
EXPORT(self_intersect);
EXPORT(free_self_intersections);
