# Builds against the installed library. If it is not in a standard place, set PKG_CONFIG_PATH.
#   make -f examples/Makefile run
HERE := $(dir $(lastword $(MAKEFILE_LIST)))
# Debian may point the plain names at an Open MPI that another package installed in part.
MPI := $(if $(shell command -v mpifort.mpich),.mpich)
MPIFC ?= mpifort$(MPI)
MPIEXEC ?= mpiexec$(MPI)
FLAGS := -O2 $(shell pkg-config --cflags bulkflux)
LIBS := $(shell pkg-config --libs bulkflux) -Wl,-rpath,$(shell pkg-config --variable=libdir bulkflux)

.PHONY: all run
all: make_forcing mixed_layer fluxes air_sea

run: all
	./fluxes
	./air_sea
	./make_forcing
	$(MPIEXEC) -n 2 ./mixed_layer

make_forcing mixed_layer: %: $(HERE)fortran/%.f90
	$(MPIFC) $(FLAGS) $< $(LIBS) -o $@

fluxes air_sea: %: $(HERE)c/%.c
	$(CC) $(FLAGS) $< $(LIBS) -o $@
