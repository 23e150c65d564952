!> The precision of the arithmetic and the size of a block.
module bulkflux_kinds
   use, intrinsic :: iso_c_binding, only: c_bool
   use, intrinsic :: iso_fortran_env, only: int32, int64, real32, real64
   implicit none
   private

#ifdef BULKFLUX_SINGLE
   integer, parameter, public :: wp = real32  !! Kind of the reals in the physics
   integer, parameter, public :: ip = int32   !! Integers as wide as wp, to share its vector lanes
#else
   integer, parameter, public :: wp = real64
   integer, parameter, public :: ip = int64
#endif

   !> Kind of the logicals in a set of inputs or outputs. Every call handles many sets.
   integer, parameter, public :: lk = c_bool

   !> Points in a block. Every loop of the physics runs over exactly this many, so no point ever
   !> falls to a scalar remainder loop that might round differently. A scheme's arrays of this
   !> size stay in the first level of cache.
   integer, parameter, public :: nb = 4096/storage_size(1.0_wp)
end module bulkflux_kinds
