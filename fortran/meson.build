fc = meson.get_compiler('fortran')
cc = meson.get_compiler('c')

# In the order in which they compile.
kernel_sources = files(
  'core/kinds.F90',
  'core/constants.F90',
  'core/flags.F90',
  'core/series.F90',
  'core/elementary.F90',
  'core/iteration.F90',
  'core/quantities.F90',
  'air/state.F90',
  'air/moisture.F90',
  'schemes/scheme.F90',
  'schemes/log_profile.F90',
  'schemes/kondo.F90',
  'schemes/kara.F90',
  'schemes/large_pond.F90',
  'schemes/schemes.F90',
  'engine/job.F90',
  'engine/window.F90',
  'engine/reading.F90',
  'engine/writing.F90',
  'engine/wind.F90',
  'engine/humidity.F90',
  'engine/fluxes.F90',
  'engine/planning.F90',
  'engine/driver.F90',
)

# No fast-math. Without trapping math the compiler may compute both sides of a `merge`, which is
# what vectorises it; -frecursive keeps every local array on the thread's own stack.
kernel_args = []
if fc.get_id() == 'gcc'
  kernel_args += ['-frecursive', '-fno-trapping-math', '-fno-semantic-interposition']
endif

instruction_sets = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  foreach level : ['x86-64-v3', 'x86-64-v4']
    if fc.has_argument('-march=' + level)
      wide = level == 'x86-64-v4' ? fc.get_supported_arguments('-mprefer-vector-width=512') : []
      instruction_sets += {level: ['-march=' + level] + wide}
    endif
  endforeach
endif
