!> A job: what to compute, where its inputs lie and where its outputs go.
!>
!> Fortran, C and Python all describe their call as a job, which is why they give the same numbers.
!> A set of inputs or of outputs is a logical array with one element for each.
module bulkflux_job
   use, intrinsic :: iso_c_binding, only: c_null_ptr, c_ptr
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_quantities, only: n_inputs, n_outputs, name_length
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_shortwave_penetration, only: water_type_iii
   use bulkflux_types, only: scheme_t
   implicit none
   private
   public :: is_stored, new_job

   !> How a field is stored. Arrays are contiguous, with one value for each point.
   integer, parameter, public :: stored_nowhere = 0, stored_constant = 1, stored_real64 = 2, &
                                 stored_real32 = 3, stored_int8 = 4, stored_int32 = 5

   integer, parameter, public :: task_fluxes = 1, task_humidity = 2, task_ocean_forcing = 3, &
                                 task_warm_layer = 4
   integer, parameter, public :: heat_bulk = 0, heat_restore = 1
   integer, parameter, public :: freshwater_bulk = 0, freshwater_restore = 1
   integer, parameter, public :: surface_free = 0, surface_rigid_lid = 1
   !> Balancing takes two passes. The first measures the fresh water that is not from ice.
   integer, parameter, public :: balance_off = 0, balance_apply = 1, balance_measure = 2

   !> The integer options of a job. Zero is the default of each but the first two.
   integer, parameter, public :: opt_task = 1, opt_scheme = 2, opt_cool_skin = 3, opt_heat = 4, &
      opt_freshwater = 5, opt_surface = 6, opt_water_type = 7, opt_balance_freshwater = 8
   character(len=*), parameter, public :: option_names(*) = &
      [character(len=name_length) :: "task", "scheme", "cool_skin", "heat", "freshwater", &
                                     "surface", "water_type", "balance_freshwater"]
   integer, parameter, public :: n_options = size(option_names)
   integer, parameter, public :: highest_option(n_options) = [task_warm_layer, huge(1), 1, &
      heat_restore, freshwater_restore, surface_rigid_lid, water_type_iii, balance_measure]

   !> An input is stored*scale + offset. An output is stored as value*scale.
   type, public :: field_t
      integer :: storage = stored_nowhere
      type(c_ptr) :: address = c_null_ptr
      real(real64) :: constant = 0           !! [the caller's unit]
      real(real64) :: scale = 1, offset = 0  !! [the quantity's unit]
   end type field_t

   type, public :: job_t
      integer :: option(n_options) = 0
      type(scheme_t) :: scheme
      type(field_t) :: input(n_inputs), output(n_outputs)
      logical :: used(n_inputs) = .false.  !! The inputs that the outputs depend on
      real(real64) :: fill = 0             !! Written where a point has no result [any unit]
   end type job_t

   !> For each input, its invalid values at points that are otherwise complete.
   type, public :: invalid_t
      integer(int64) :: count(n_inputs)
      integer(int64) :: first(n_inputs)  !! The first such point, from 1
   end type invalid_t

contains

   !> A job with no inputs or outputs yet.
   pure type(job_t) function new_job(option) result(job)
      integer, intent(in) :: option(n_options)

      job%option = option
      job%scheme = scheme_numbered(option(opt_scheme))
   end function new_job

   pure function is_stored(fields)
      type(field_t), intent(in) :: fields(:)
      logical :: is_stored(size(fields))

      is_stored = fields%storage /= stored_nowhere
   end function is_stored
end module bulkflux_job
