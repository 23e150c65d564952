!> A job: what to compute, where its inputs lie and where its outputs go.
!>
!> Fortran, C and Python all describe their call as a job, which is why they give the same numbers.
!> A set of inputs or of outputs is a logical array with one element for each. No member of these
!> types has a default value, since a compiler would then fill the whole on every call.
module bulkflux_job
   use, intrinsic :: iso_c_binding, only: c_ptr
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_albedo, only: albedo_taylor
   use bulkflux_cloud_longwave, only: longwave_josey2
   use bulkflux_kinds, only: lk
   use bulkflux_quantities, only: n_inputs, n_outputs, name_length
   use bulkflux_shortwave_penetration, only: water_type_iii
   use bulkflux_types, only: scheme_t
   use bulkflux_warm_layer, only: layer_size
   implicit none
   private
   public :: start_job

   !> The type of a field's values. Whole numbers are masks and flags.
   integer, parameter, public :: stored_real64 = 1, stored_real32 = 2, stored_int8 = 3, &
                                 stored_int32 = 4, stored_int64 = 5
   integer, parameter, public :: bytes_of(5) = [8, 4, 1, 4, 8]
   !> How a field's values lie in memory: one for each point in turn, one for all, or by strides
   integer, parameter, public :: layout_contiguous = 0, layout_constant = 1, layout_strided = 2
   integer, parameter, public :: max_strided_rank = 7

   integer, parameter, public :: task_fluxes = 1, task_humidity = 2, task_ocean_forcing = 3, &
                                 task_warm_layer = 4, task_radiation = 5
   integer, parameter, public :: heat_bulk = 0, heat_restore = 1
   integer, parameter, public :: freshwater_bulk = 0, freshwater_restore = 1
   integer, parameter, public :: surface_free = 0, surface_rigid_lid = 1
   !> Balancing takes two passes. The first measures the fresh water that is not from ice.
   integer, parameter, public :: balance_off = 0, balance_apply = 1, balance_measure = 2

   !> The integer options of a job. Zero is the default of each but the first two.
   integer, parameter, public :: opt_task = 1, opt_scheme = 2, opt_cool_skin = 3, opt_heat = 4, &
      opt_freshwater = 5, opt_surface = 6, opt_water_type = 7, opt_balance_freshwater = 8, &
      opt_clamp = 9, opt_leave_land = 10, opt_use_salinity = 11, opt_albedo_formula = 12, &
      opt_longwave_formula = 13, opt_most_passes = 14
   character(len=*), parameter, public :: option_names(*) = &
      [character(len=name_length) :: "task", "scheme", "cool_skin", "heat", "freshwater", &
                                     "surface", "water_type", "balance_freshwater", "clamp", &
                                     "leave_land", "use_salinity", "albedo_formula", &
                                     "longwave_formula", "most_passes"]
   integer, parameter, public :: n_options = size(option_names)
   integer, parameter, public :: highest_option(n_options) = [task_radiation, huge(1), 1, &
      heat_restore, freshwater_restore, surface_rigid_lid, water_type_iii, balance_measure, 1, 1, &
      1, albedo_taylor, longwave_josey2, huge(1)]

   !> An input is stored*scale + offset. An output is stored as value*scale + offset.
   type, public :: field_t
      integer :: storage, layout
      type(c_ptr) :: address         !! Of the element that lies lowest in memory
      real(real64) :: scale, offset  !! [the quantity's unit, or the caller's]
      !> If strided: the first point's element, from 1, and the elements between neighbours
      integer(int64) :: origin, stride(max_strided_rank)
   end type field_t

   type, public :: job_t
      integer :: option(n_options)
      ! allow(C101)
      type(scheme_t), pointer :: scheme
      logical(lk) :: given(n_inputs), wanted(n_outputs)  !! The fields that are set
      logical(lk) :: used(n_inputs)                      !! The inputs that the outputs depend on
      type(field_t) :: input(n_inputs), output(n_outputs)
      type(field_t) :: layer(layer_size)  !! The warm layer's state, which is read and written
      integer :: rank                     !! Of the points if any field is strided, and else 0
      integer(int64) :: extent(max_strided_rank)
      real(real64) :: fill, land_fill     !! Written where a point has no result [any unit]
      logical :: missing_is_land          !! So is any point with a NaN among its inputs
      logical :: has_gap_values           !! Whether the next is set
      real(real64) :: gap_value(n_inputs) !! Replaces an input's NaNs, unless it is NaN [its unit]
      logical :: sum_freshwater           !! For the global mean
   end type job_t

contains

   !> A job with no inputs or outputs yet, and no scheme.
   pure subroutine start_job(job, option)
      type(job_t), intent(inout) :: job
      integer, intent(in) :: option(n_options)

      job%option = option
      job%given = .false.
      job%wanted = .false.
      job%used = .false.
      job%rank = 0
      job%fill = 0
      job%land_fill = 0
      job%missing_is_land = .false.
      job%has_gap_values = .false.
      job%sum_freshwater = .false.
   end subroutine start_job
end module bulkflux_job
