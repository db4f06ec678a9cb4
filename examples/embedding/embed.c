/* A C program that starts Python only to load bezimp, then calls it from two threads that never take the GIL. */
#include <bezimp.h>
#include <pthread.h>
#include <stdio.h>

typedef struct {
    double height;
    size_t hits;
    int status;
} Task;

static void *count_hits(void *argument)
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

static void start_python(void)
{
    PyConfig config;
    PyConfig_InitPythonConfig(&config);
    /* Naming the executable makes Python find that environment's packages. */
    PyStatus status = PyConfig_SetBytesString(&config, &config.executable, PYTHON_EXECUTABLE);
    if (!PyStatus_Exception(status))
        status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    if (PyStatus_Exception(status))
        Py_ExitStatusException(status);
}

int main(void)
{
    Task tasks[2] = {{0.5, 0, BEZIMP_OK}, {1.0, 0, BEZIMP_OK}};
    pthread_t threads[2];
    start_python();
    if (bezimp_import() < 0) {
        PyErr_Print();
        return 1;
    }
    for (int i = 0; i < 2; i++)
        if (pthread_create(&threads[i], NULL, count_hits, &tasks[i]))
            return 1;
    for (int i = 0; i < 2; i++) {
        pthread_join(threads[i], NULL);
        printf("y = %g: %zu hits, %s\n", tasks[i].height, tasks[i].hits, bezimp_status_text(tasks[i].status));
    }
    return Py_FinalizeEx() < 0 || tasks[0].status || tasks[1].status;
}
