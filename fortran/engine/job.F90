!> A job: what to compute, where its inputs lie and where its outputs go.
!>
!> Fortran, C and Python all describe their call as a job, which is why they give the same numbers.
module bulkflux_job
   use, intrinsic :: iso_c_binding, only: c_null_ptr, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_quantities, only: n_inputs, n_outputs, name_length, set
   use bulkflux_similarity_parts, only: similarity_parts
   implicit none
   private
   public :: members

   !> How a field is stored. Arrays are contiguous, with one value for each point.
   integer, parameter, public :: stored_nowhere = 0, stored_constant = 1, stored_real64 = 2, &
                                 stored_real32 = 3, stored_int8 = 4, stored_int32 = 5

   integer, parameter, public :: task_fluxes = 1, task_humidity = 2, task_forcing = 3, &
                                 task_warming = 4

   !> The integer options of a job. Zero is the default of each but the first two.
   integer, parameter, public :: opt_task = 1, opt_scheme = 2, opt_cool_skin = 3, opt_heat = 4, &
      opt_freshwater = 5, opt_surface = 6, opt_water_type = 7, opt_balance_freshwater = 8
   character(len=name_length), parameter, public :: option_names(*) = &
      [character(len=name_length) :: "task", "scheme", "cool_skin", "heat", "freshwater", &
                                     "surface", "water_type", "balance_freshwater"]
   integer, parameter, public :: n_options = size(option_names)
   integer, parameter, public :: highest_option(n_options) = [4, huge(1), 1, 1, 1, 1, 4, 2]

   integer, parameter, public :: heat_bulk = 0, heat_restore = 1
   integer, parameter, public :: freshwater_bulk = 0, freshwater_restore = 1
   integer, parameter, public :: surface_free = 0, surface_rigid_lid = 1
   !> Balancing takes two passes. The first measures the fresh water that is not from ice.
   integer, parameter, public :: balance_apply = 1, balance_measure = 2

   !> An input is stored*scale + offset. An output is stored as value*scale.
   type, public :: field_t
      integer :: storage = stored_nowhere
      type(c_ptr) :: address = c_null_ptr
      real(real64) :: constant = 0           !! [the caller's unit]
      real(real64) :: scale = 1, offset = 0  !! [the quantity's unit]
   end type field_t

   type, public :: job_t
      integer :: option(n_options) = 0
      type(field_t) :: source(n_inputs), sink(n_outputs)
      type(similarity_parts) :: parts  !! With its roughness length in metres
      real(real64) :: fill = 0  !! Written where a point has no result [any unit]
   end type job_t

   !> For each input, its impossible values at points that are otherwise complete.
   type, public :: tally_t
      integer(int64) :: count(n_inputs) = 0
      integer(int64) :: first(n_inputs) = 0  !! The first such point, from 1
   end type tally_t

contains

   !> The set of fields that are stored somewhere.
   pure integer(set) function members(fields)
      type(field_t), intent(in) :: fields(:)
      integer :: k

      members = 0
      do k = 1, size(fields)
         if (fields(k)%storage /= stored_nowhere) members = ibset(members, k)
      end do
   end function members
end module bulkflux_job
