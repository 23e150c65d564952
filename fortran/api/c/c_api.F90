!> The functions of bulkflux.h that take bulkflux_options. The header says what they mean.
module bulkflux_c_api
   use, intrinsic :: iso_c_binding, only: c_associated, c_char, c_double, c_f_pointer, c_int, &
      c_int32_t, c_int64_t, c_ptr, c_size_t
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_arguments, only: as_input, as_output, call_t, entry_manual, refuse, set_option, &
      set_parts, set_shape, start_call
   use bulkflux_c_strings, only: c_message_size, look_up, to_c_message
   use bulkflux_exact_sum, only: freshwater_sum_size, mean_from_sums
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: opt_balance_freshwater, opt_cool_skin, opt_freshwater, opt_heat, &
      opt_surface, opt_water_type, task_fluxes, task_ocean_forcing
   use bulkflux_parts, only: similarity_parts
   use bulkflux_quantities, only: input_names, out_flag, output_names, units
   use bulkflux_run_call, only: run_call
   use bulkflux_shortwave_penetration, only: absorbed_fractions, are_layers
   use bulkflux_status, only: status_bad_option, status_no_result, status_ok
   implicit none
   private
   public :: c_fluxes, c_mean_freshwater, c_ocean_forcing, c_shortwave_absorption

   integer, parameter :: units_si = 1, units_cgs = 2

   type, bind(c), public :: c_options_t
      integer(c_int) :: scheme, units, cool_skin, heat, freshwater, surface, water_type, &
                        balance_freshwater
      type(similarity_parts) :: parts
   end type c_options_t

   type, bind(c), public :: c_input_t
      type(c_ptr) :: name, values
      integer(c_size_t) :: count
   end type c_input_t

   type, bind(c), public :: c_output_t
      type(c_ptr) :: name, values
   end type c_output_t

contains

   recursive integer(c_int) function c_fluxes(options, points, given, wanted, flag, message) &
      bind(c, name="bulkflux_fluxes")
      type(c_options_t), intent(in) :: options
      integer(c_size_t), value :: points
      type(c_input_t), intent(in) :: given(*)
      type(c_output_t), intent(in) :: wanted(*)
      integer(c_int32_t), intent(inout), optional, target :: flag(*)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_fluxes = run_task(task_fluxes, options, points, given, wanted, flag, message)
   end function c_fluxes

   recursive integer(c_int) function c_ocean_forcing(options, points, given, wanted, flag, sums, &
                                                     message) bind(c, name="bulkflux_ocean_forcing")
      type(c_options_t), intent(in) :: options
      integer(c_size_t), value :: points
      type(c_input_t), intent(in) :: given(*)
      type(c_output_t), intent(in) :: wanted(*)
      integer(c_int32_t), intent(inout), optional, target :: flag(*)
      integer(c_int64_t), intent(out), optional :: sums(freshwater_sum_size)
      character(kind=c_char), intent(inout), optional :: message(*)

      c_ocean_forcing = run_task(task_ocean_forcing, options, points, given, wanted, flag, &
         message, sums)
   end function c_ocean_forcing

   real(c_double) function c_mean_freshwater(sums) &  ! [the unit of the call that gave the sums]
      bind(c, name="bulkflux_mean_freshwater")
      integer(c_int64_t), intent(in) :: sums(freshwater_sum_size)

      c_mean_freshwater = mean_from_sums(sums)
   end function c_mean_freshwater

   recursive integer(c_int) function c_shortwave_absorption(options, layers, edges, fraction) &
      result(status) bind(c, name="bulkflux_shortwave_absorption")
      type(c_options_t), intent(in) :: options
      integer(c_size_t), value :: layers
      real(c_double), intent(in) :: edges(0:layers)    !! [m or cm]
      real(c_double), intent(out) :: fraction(layers)  !! [1]

      fraction = 0
      status = status_bad_option
      if (all(options%units /= [units_si, units_cgs])) return
      if (.not. are_layers(options%water_type, edges)) return
      status = status_ok
      fraction = absorbed_fractions(options%water_type, &
                                    edges(:layers - 1)/merge(100, 1, options%units == units_cgs))
   end function c_shortwave_absorption

   recursive integer function run_task(task, options, points, given, wanted, flag, message, sums) &
      result(status)
      integer, intent(in) :: task
      type(c_options_t), intent(in) :: options
      integer(c_size_t), intent(in) :: points
      type(c_input_t), intent(in) :: given(*)
      type(c_output_t), intent(in) :: wanted(*)
      integer(c_int32_t), intent(inout), optional, target :: flag(*)
      character(kind=c_char), intent(inout), optional :: message(*)
      integer(c_int64_t), intent(out), optional :: sums(freshwater_sum_size)
      character(len=c_message_size - 1) :: problem
      type(call_t) :: this

      call start_call(this, entry_manual, task, options%scheme, options%units == units_cgs)
      call set_shape(this, [int(points, int64)])
      call set_parts(this, options%parts)
      call set_option(this, opt_cool_skin, switch=options%cool_skin /= 0)
      call set_option(this, opt_heat, options%heat)
      call set_option(this, opt_freshwater, options%freshwater)
      call set_option(this, opt_surface, options%surface)
      call set_option(this, opt_water_type, options%water_type)
      call set_option(this, opt_balance_freshwater, switch=options%balance_freshwater /= 0)
      call attach_inputs(this, given)
      call attach_outputs(this, wanted)
      if (present(flag)) call set_argument(this, as_output, out_flag, flag(:points))
      if (all(options%units /= [units_si, units_cgs])) then
         call refuse(this, "units must be BULKFLUX_SI or BULKFLUX_CGS")
      end if
      call run_call(this, status, problem, sums)
      ! These functions promise zeros everywhere unless they succeed, so only flags tell of points.
      if (status == status_no_result) status = status_ok
      call to_c_message(status, problem, message)
   end function run_task

   subroutine attach_inputs(this, given)
      type(call_t), intent(inout) :: this
      type(c_input_t), intent(in) :: given(*)
      real(c_double), pointer, contiguous :: values(:)  !! [the caller's unit]
      integer :: i, k

      i = 1
      do while (c_associated(given(i)%name))
         call look_up(this, given(i)%name, given(i)%values, input_names, "input", k)
         if (k > 0) then
            call c_f_pointer(given(i)%values, values, [given(i)%count])
            call set_argument(this, as_input, k, values)
         end if
         i = i + 1
      end do
   end subroutine attach_inputs

   subroutine attach_outputs(this, wanted)
      type(call_t), intent(inout) :: this
      type(c_output_t), intent(in) :: wanted(*)
      real(c_double), pointer, contiguous :: values(:)  !! [the caller's unit]
      integer :: i, k

      i = 1
      do while (c_associated(wanted(i)%name))
         call look_up(this, wanted(i)%name, wanted(i)%values, output_names, "output", k)
         if (k == out_flag) then
            call refuse(this, "the flag is an argument of its own, not an output")
         else if (k > 0) then
            call c_f_pointer(wanted(i)%values, values, [this%points])
            call set_argument(this, as_output, k, values)
         end if
         i = i + 1
      end do
   end subroutine attach_outputs
end module bulkflux_c_api
