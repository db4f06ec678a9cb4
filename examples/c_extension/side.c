/* Calls bezimp from a plain C extension. This file also compiles as C++. */
#include <bezimp.h>

/* value(((x0, y0), ..., (x3, y3)), x, y): the cubic's implicit function at a point. Its sign tells the side. */
static PyObject *value(PyObject *module, PyObject *arguments)
{
    double p[8], x, y, coefficients[16], result = 0;
    bezimp_curve cubic = {3, p, NULL};
    bezimp_equation equation;
    int status;
    (void)module;
    if (!PyArg_ParseTuple(arguments, "((dd)(dd)(dd)(dd))dd", p, p + 1, p + 2, p + 3, p + 4, p + 5, p + 6, p + 7, &x, &y))
        return NULL;
    equation.coefficients = coefficients;
    Py_BEGIN_ALLOW_THREADS
    status = bezimp_implicitize(&cubic, BEZIMP_DEFAULT_TOL, 1e-12, &equation);
    if (status == BEZIMP_OK)
        status = bezimp_evaluate(&equation, 1, &x, &y, &result);
    Py_END_ALLOW_THREADS
    if (status != BEZIMP_OK) {
        PyErr_SetString(PyExc_ValueError, bezimp_status_text(status));
        return NULL;
    }
    return PyFloat_FromDouble(result);
}

static PyMethodDef methods[] = {{"value", value, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};
static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "side", NULL, -1, methods, NULL, NULL, NULL, NULL};

PyMODINIT_FUNC PyInit_side(void) { return bezimp_import() < 0 ? NULL : PyModule_Create(&definition); }
