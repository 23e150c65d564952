/* The module bulkflux._processor: `level` is the highest x86-64 level that this machine runs. */
#include <Python.h>

#include "processor.h"

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_processor"};

PyMODINIT_FUNC PyInit__processor(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && PyModule_AddIntConstant(module, "level", level()) < 0)
        Py_CLEAR(module);
    return module;
}
