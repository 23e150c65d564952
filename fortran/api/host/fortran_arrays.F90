!> Take an argument of a call from a Fortran array of any type, rank and strides.
module bulkflux_fortran_arrays
   use, intrinsic :: iso_c_binding, only: c_intptr_t, c_loc, c_null_ptr
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use bulkflux_arguments, only: call_t, set_array
   use bulkflux_arrays, only: array_t
   use bulkflux_job, only: max_strided_rank, stored_int32, stored_int64, stored_real32, &
      stored_real64
   implicit none
   private
   public :: set_argument

   integer, parameter :: stored_integer = merge(stored_int64, stored_int32, bit_size(1) > 32)

   !> The array must stay a target until the call has run, which may write to it.
   interface set_argument
      module procedure set_real32, set_real64, set_integer, set_logical
   end interface set_argument

contains

#define SET_ARGUMENT set_real32
#define ELEMENT real(real32)
#define STORAGE stored_real32
#include "set_argument.inc"

#define SET_ARGUMENT set_real64
#define ELEMENT real(real64)
#define STORAGE stored_real64
#include "set_argument.inc"

#define SET_ARGUMENT set_integer
#define ELEMENT integer
#define STORAGE stored_integer
#include "set_argument.inc"

#define SET_ARGUMENT set_logical
#define ELEMENT logical
#define STORAGE stored_integer
#include "set_argument.inc"
end module bulkflux_fortran_arrays
