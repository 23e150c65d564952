py = import('python').find_installation(pure: false)

numpy_dirs = run_command(
  py,
  '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().splitlines()
# As arguments, because meson refuses include directories of an environment inside the checkout.
numpy_args = ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1], '-DNPY_NO_DEPRECATED_API=NPY_1_22_API_VERSION']

copy = 'import shutil, sys; shutil.copy(sys.argv[1], sys.argv[2])'
f2py_runtime = static_library(
  'f2py_runtime',
  custom_target(
    output: 'fortranobject.c',
    command: [py, '-c', copy, numpy_dirs[1] / 'fortranobject.c', '@OUTPUT@'],
  ),
  c_args: numpy_args,
  dependencies: py.dependency(),
  pic: true,
)

enumerations = custom_target(
  output: 'enumerations.f90',
  command: [py, '-B', files('../tools/generate.py'), '--enumerations', '@OUTPUT@'],
  depend_files: kernel_sources,
)

# The same source becomes one module for each instruction set and precision. They define the same
# Fortran symbols, so each must bind to its own.
binding = files('binding/kernel.f90')
foreach isa, isa_args : instruction_sets
  if get_option('instruction_set') not in ['auto', isa] and isa != 'baseline'
    continue
  endif
  foreach precision, precision_args : {'double': [], 'single': ['-DBULKFLUX_SINGLE']}
    name = '_' + isa.underscorify() + '_' + precision
    wrapper = custom_target(
      input: binding,
      output: name + 'module.c',
      command: [
        py, '-m', 'numpy.f2py', '@INPUT@', '-m', name, '--lower', '--quiet',
        '--skip-empty-wrappers', '--build-dir', '@OUTDIR@',
      ],
    )
    py.extension_module(
      name,
      [wrapper, binding, enumerations, kernel_sources],
      c_args: numpy_args,
      fortran_args: kernel_args + isa_args + precision_args,
      link_args: cc.get_supported_link_arguments('-Wl,-Bsymbolic'),
      link_with: f2py_runtime,
      link_language: 'fortran',
      install: true,
      subdir: 'bulkflux/_engine/builds',
    )
  endforeach
endforeach

py.extension_module(
  '_native',
  'binding/native.c',
  include_directories: '../fortran/api',
  install: true,
  subdir: 'bulkflux/_engine/builds',
)

# The Fortran library as one file, which `bulkflux example --data` hands to a user of the wheel
custom_target(
  output: 'bulkflux.F90',
  command: [py, '-B', files('../tools/single_file.py'), '@OUTPUT@'],
  build_always_stale: true,
  install: true,
  install_dir: py.get_install_dir() / 'bulkflux',
  install_tag: 'python-runtime',
)

version_file = configure_file(
  input: 'version.py.in',
  output: '_version.py',
  configuration: {'version': meson.project_version()},
)
py.install_sources(version_file, subdir: 'bulkflux')
sources = run_command(
  py, '-c',
  'import glob, sys; print(*glob.glob("bulkflux/**/*.py", root_dir=sys.argv[1], recursive=True), sep="\\n")',
  meson.current_source_dir(),
  check: true,
).stdout().strip().splitlines()
stubs = ['bulkflux/__init__.pyi', 'bulkflux/_version.pyi', 'bulkflux/_base/output_attributes.pyi']
py.install_sources(sources, stubs, 'bulkflux/py.typed', preserve_path: true)
