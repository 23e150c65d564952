fc = meson.get_compiler('fortran')
cc = meson.get_compiler('c')

# In the order in which they compile.
kernel_sources = files(
  'core/kinds.F90',
  'core/constants.F90',
  'core/flags.F90',
  'core/vector_math_series.F90',
  'core/vector_math.F90',
  'core/iteration.F90',
  'core/quantities.F90',
  'schemes/common/similarity_parts.F90',
  'schemes/common/types.F90',
  'physics/moist_air.F90',
  'physics/gill.F90',
  'physics/psi_fitted.F90',
  'physics/shortwave_penetration.F90',
  'physics/ocean_budget.F90',
  'core/exact_sum.F90',
  'core/record_times.F90',
  'schemes/common/bulk_formulas.F90',
  'schemes/common/neutral_profile.F90',
  'schemes/common/monin_obukhov.F90',
  'schemes/kondo.F90',
  'schemes/kara.F90',
  'schemes/large_pond.F90',
  'schemes/ncar.F90',
  'schemes/sea_ice.F90',
  'schemes/ecmwf.F90',
  'schemes/coare/properties.F90',
  'schemes/coare/roughness.F90',
  'schemes/coare/skin.F90',
  'schemes/coare/coare.F90',
  'schemes/coare/warm_layer.F90',
  'schemes/similarity/universal.F90',
  'schemes/similarity/sublayer.F90',
  'schemes/similarity/similarity.F90',
  'schemes/registry.F90',
  'engine/job.F90',
  'engine/block.F90',
  'engine/load.F90',
  'engine/store.F90',
  'engine/wind_input.F90',
  'engine/task_humidity.F90',
  'engine/radiation_input.F90',
  'engine/task_fluxes.F90',
  'engine/task_ocean_forcing.F90',
  'engine/task_warm_layer.F90',
  'engine/dependencies.F90',
  'engine/driver.F90',
)

kernel_sources += files('engine/prefetch.c')  # Optional: it goes with the macro below.

# No fast-math. Without trapping math the compiler may compute both sides of a `merge`, which is
# what vectorises it; -frecursive keeps every local array on the thread's own stack.
kernel_args = ['-DBULKFLUX_PREFETCH']
if fc.get_id() == 'gcc'
  kernel_args += ['-frecursive', '-fno-trapping-math', '-fno-semantic-interposition']
elif fc.get_id() == 'llvm-flang' and fc.version().version_compare('<20')
  kernel_args += ['-mmlir', '-allow-assumed-rank']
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

if get_option('python')
  subdir_done()
endif

# What only programs in Fortran and C need, also in order.
library_sources = kernel_sources + files(
  'core/status.F90',
  'api/host_call.F90',
  'api/bulk.F90',
  'api/mkflux.F90',
  'api/force.F90',
  'api/c_api.F90',
  'api/bulkflux.F90',
)

isa = get_option('instruction_set')
if isa == 'auto'
  isa = 'baseline'
  if not meson.is_cross_build()
    probe = '#include "processor.h"\nint main(void) { return level(); }'
    level = cc.run(probe, include_directories: include_directories('api'), name: 'processor')
    best = 'x86-64-v@0@'.format(level.returncode())
    isa = best in instruction_sets ? best : 'baseline'
  endif
elif isa not in instruction_sets
  error('This compiler cannot build for', isa + '; use -Dinstruction_set=baseline.')
endif
summary('instruction set', isa)

bulkflux = library(
  'bulkflux',
  library_sources,
  fortran_args: kernel_args + instruction_sets[isa],
  dependencies: dependency('openmp', language: 'fortran', required: get_option('openmp')),
  link_language: 'fortran',
  version: meson.project_version(),
  install: true,
)
jra55do = static_library(
  'jra55do',
  'compat/jra55do_bulk.F90',
  fortran_args: kernel_args,
  link_with: bulkflux,
)
custom_target(
  input: jra55do.extract_all_objects(recursive: false),
  output: 'jra55do_bulk.o',
  command: ['cp', '@INPUT@', '@OUTPUT@'],
  install: true,
  install_dir: get_option('libdir') / 'bulkflux',
)
install_headers('api/bulkflux.h')
meson.add_install_script(
  '../tools/install_modules.sh',
  bulkflux.full_path(),
  get_option('includedir') / 'bulkflux',
)
runtime = fc.get_id() == 'gcc' ? ['-lgfortran', '-lm'] : []
import('pkgconfig').generate(
  bulkflux,
  description: 'Air-sea fluxes of momentum, heat and fresh water',
  subdirs: ['.', 'bulkflux'],
  libraries_private: runtime,
  variables: {'jra55do_object': '${libdir}/bulkflux/jra55do_bulk.o'},
)
