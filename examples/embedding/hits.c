/* This file relies on the one call of bezimp_import() in embed.c. */
#include <bezimp.h>

#include "hits.h"

void *count_hits(void *argument)
{
    Task *task = (Task *)argument;
    const double arch[] = {0, 0, 1, 2, 2, 0}, level[] = {0, task->height, 2, task->height};
    const bezimp_curve a = {2, arch, NULL}, b = {1, level, NULL};
    for (int i = 0; i < 1000 && task->status == BEZIMP_OK; i++) {
        bezimp_intersections found;
        task->status = bezimp_intersect(&a, &b, BEZIMP_DEFAULT_TOL, &found);
        task->hits += found.hit_count;
        bezimp_free_intersections(&found);
    }
    return NULL;
}
