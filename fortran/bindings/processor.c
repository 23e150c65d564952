/* The module bulkflux._processor: `level` is the highest x86-64 level that this machine runs. */
#include <Python.h>

static long level(void) {
#if defined(__x86_64__) && defined(__GNUC__)
    __builtin_cpu_init();
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
          __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")))
        return 1;
    if (!(__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
          __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512dq") &&
          __builtin_cpu_supports("avx512vl")))
        return 3;
    return 4;
#else
    return 1;
#endif
}

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_processor"};

PyMODINIT_FUNC PyInit__processor(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL && PyModule_AddIntConstant(module, "level", level()) < 0)
        Py_CLEAR(module);
    return module;
}
