/* A C program that starts Python only to load bezimp, then calls it from two threads that never take the GIL.
 * Usage: embed [PYTHON]. It uses the packages of that interpreter, or else of the first python3 on the PATH. */
#include <bezimp.h>
#include <pthread.h>
#include <stdio.h>

#include "hits.h"

static void start_python(const char *interpreter)
{
    PyConfig config;
    PyConfig_InitPythonConfig(&config);
    /* Naming an interpreter makes Python find that environment's packages. */
    PyStatus status = PyConfig_SetBytesString(&config, &config.program_name, interpreter);
    if (!PyStatus_Exception(status))
        status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    if (PyStatus_Exception(status))
        Py_ExitStatusException(status);
}

int main(int argc, char **argv)
{
    Task tasks[2] = {{0.5, 0, BEZIMP_OK}, {1.0, 0, BEZIMP_OK}};
    pthread_t threads[2];
    start_python(argc > 1 ? argv[1] : "python3");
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
