project(
  'bulkflux',
  'c',
  version: '0.2.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.3',
  default_options: ['buildtype=release'],
)

if not add_languages('fortran', required: false, native: false)
  error(
    'bulkflux needs a Fortran compiler: run "sudo apt-get install gfortran" (Debian, Ubuntu),',
    '"sudo dnf install gcc-gfortran" (Fedora) or "brew install gcc" (macOS), then try again.',
  )
endif

subdir('fortran')
if get_option('python')
  subdir('python')
endif
