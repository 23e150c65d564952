/* The module bulkflux._engine.builds._native: what Python needs in order to choose and call a kernel. */
#include <Python.h>

#include "processor.h"

/* NumPy's own ways to give an array's address take longer than a call of the kernel. */
static PyObject *address(PyObject *module, PyObject *array) {
    Py_buffer view;
    if (PyObject_GetBuffer(array, &view, PyBUF_STRIDES) < 0)
        return NULL;
    PyObject *result = PyLong_FromVoidPtr(view.buf);
    PyBuffer_Release(&view);
    return result;
}

static PyMethodDef methods[] = {{"address", address, METH_O, NULL}, {NULL}};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_native",
                                        .m_methods = methods};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && PyModule_AddIntConstant(module, "level", level()) < 0)
        Py_CLEAR(module);
    return module;
}
