#include <stddef.h>

typedef struct {
    double height;
    size_t hits;
    int status;
} Task;

void *count_hits(void *task);
