!> The calls in SI, for each kind of real and each type of mask. si_calls.inc has their arguments.
module bulkflux_si_calls
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use bulkflux_arguments, only: as_input, as_leading, as_output, as_state, call_t, entry_si
   use bulkflux_config, only: air_sea_config, start_configured_call
   use bulkflux_exact_sum, only: freshwater_sum_size
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: task_fluxes, task_humidity, task_ocean_forcing, task_radiation
   ! allow(C121)
   use bulkflux_quantities
   use bulkflux_run_call, only: run_call
   implicit none
   private
   public :: air_sea_fluxes, air_sea_forcing, air_sea_humidity, air_sea_radiation

   !> The turbulent fluxes. With warm_layer_state, one step of the warm layer too.
   interface air_sea_fluxes
      module procedure fluxes_32_logical, fluxes_32_integer, fluxes_32_real32, fluxes_32_real64
      module procedure fluxes_64_logical, fluxes_64_integer, fluxes_64_real32, fluxes_64_real64
   end interface air_sea_fluxes

   !> All the forcing of an ocean model's top layer.
   interface air_sea_forcing
      module procedure forcing_32_logical, forcing_32_integer, forcing_32_real32, forcing_32_real64
      module procedure forcing_64_logical, forcing_64_integer, forcing_64_real32, forcing_64_real64
   end interface air_sea_forcing

   !> The forms of humidity from one another, by the scheme's own formulas.
   interface air_sea_humidity
      module procedure humidity_32_logical, humidity_32_integer, humidity_32_real32, &
         humidity_32_real64
      module procedure humidity_64_logical, humidity_64_integer, humidity_64_real32, &
         humidity_64_real64
   end interface air_sea_humidity

   !> The sun's height, sunlight from cloud or from its daily mean, the albedo, and longwave.
   interface air_sea_radiation
      module procedure radiation_32_logical, radiation_32_integer, radiation_32_real32, &
         radiation_32_real64
      module procedure radiation_64_logical, radiation_64_integer, radiation_64_real32, &
         radiation_64_real64
   end interface air_sea_radiation

contains

#define REAL_KIND real32
#define MASK_TYPE logical, optional
#define HAS_MASK present(mask)
#define FLUXES fluxes_32_logical
#define FORCING forcing_32_logical
#define HUMIDITY humidity_32_logical
#define RADIATION radiation_32_logical
#include "si_calls.inc"

#define REAL_KIND real32
#define MASK_TYPE integer
#define HAS_MASK .true.
#define FLUXES fluxes_32_integer
#define FORCING forcing_32_integer
#define HUMIDITY humidity_32_integer
#define RADIATION radiation_32_integer
#include "si_calls.inc"

#define REAL_KIND real32
#define MASK_TYPE real(real32)
#define HAS_MASK .true.
#define FLUXES fluxes_32_real32
#define FORCING forcing_32_real32
#define HUMIDITY humidity_32_real32
#define RADIATION radiation_32_real32
#include "si_calls.inc"

#define REAL_KIND real32
#define MASK_TYPE real(real64)
#define HAS_MASK .true.
#define FLUXES fluxes_32_real64
#define FORCING forcing_32_real64
#define HUMIDITY humidity_32_real64
#define RADIATION radiation_32_real64
#include "si_calls.inc"

#define REAL_KIND real64
#define MASK_TYPE logical, optional
#define HAS_MASK present(mask)
#define FLUXES fluxes_64_logical
#define FORCING forcing_64_logical
#define HUMIDITY humidity_64_logical
#define RADIATION radiation_64_logical
#include "si_calls.inc"

#define REAL_KIND real64
#define MASK_TYPE integer
#define HAS_MASK .true.
#define FLUXES fluxes_64_integer
#define FORCING forcing_64_integer
#define HUMIDITY humidity_64_integer
#define RADIATION radiation_64_integer
#include "si_calls.inc"

#define REAL_KIND real64
#define MASK_TYPE real(real32)
#define HAS_MASK .true.
#define FLUXES fluxes_64_real32
#define FORCING forcing_64_real32
#define HUMIDITY humidity_64_real32
#define RADIATION radiation_64_real32
#include "si_calls.inc"

#define REAL_KIND real64
#define MASK_TYPE real(real64)
#define HAS_MASK .true.
#define FLUXES fluxes_64_real64
#define FORCING forcing_64_real64
#define HUMIDITY humidity_64_real64
#define RADIATION radiation_64_real64
#include "si_calls.inc"
end module bulkflux_si_calls
