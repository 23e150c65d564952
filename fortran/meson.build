fc = meson.get_compiler('fortran')
cc = meson.get_compiler('c')

kernel_fortran = []
api_sources = []
foreach line : import('fs').read('sources.mk').split('\n')
  if line.startswith('BULKFLUX_FILES += api/')
    api_sources += files(line.split()[2] + '.F90')
  elif line.startswith('BULKFLUX_FILES += ')
    kernel_fortran += files(line.split()[2] + '.F90')
  endif
endforeach
kernel_sources = kernel_fortran + files('engine/prefetch.c')  # That goes with the macro below.

# No fast-math. Without trapping math the compiler may compute both sides of a `merge`, which is
# what vectorises it; -frecursive keeps every local array on the thread's own stack.
kernel_args = ['-DBULKFLUX_PREFETCH']
if fc.get_id() == 'gcc'
  kernel_args += ['-frecursive', '-fno-trapping-math', '-fno-semantic-interposition']
  kernel_args += ['-Werror=trampolines']  # They need an executable stack, which loaders refuse.
  # On x86 the default way to copy a block, `rep movs`, is slow to start.
  kernel_args += fc.get_supported_arguments('-mstringop-strategy=libcall')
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

if get_option('precision') == 'single'
  kernel_args += ['-DBULKFLUX_SINGLE']
endif

# By default the library holds the kernel for each instruction set, and picks one as it loads.
isa = get_option('instruction_set')
wider = []
dispatch = []
if isa == 'auto'
  isa = 'baseline'
  foreach tag : instruction_sets.keys().length() == 3 ? ['v3', 'v4'] : []
    names = []
    foreach source : kernel_fortran
      names += tag + '_' + import('fs').name(source)
    endforeach
    renamed = custom_target(
      input: kernel_fortran,
      output: names,
      command: [find_program('python3', 'python'), files('../tools/rename_kernel.py'), tag, '@OUTDIR@', '@INPUT@'],
    )
    wider += static_library(
      'kernel_' + tag,
      renamed,
      fortran_args: kernel_args + instruction_sets['x86-64-' + tag] + ['-DBULKFLUX_COPY'],
      include_directories: include_directories('physics'),
      pic: true,
    )
    dispatch = files('api/dispatch.c')
  endforeach
elif isa not in instruction_sets
  error('This compiler cannot build for', isa + '; use -Dinstruction_set=baseline.')
endif
summary('instruction set', wider.length() > 0 ? 'chosen at run time' : isa)

bulkflux = library(
  'bulkflux',
  kernel_sources + api_sources + dispatch,
  fortran_args: kernel_args + instruction_sets[isa] + (wider.length() > 0 ? ['-DBULKFLUX_DISPATCH'] : []),
  c_args: ['-DBULKFLUX_DISPATCH'],
  link_whole: wider,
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
