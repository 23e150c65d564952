!> The task that converts among the forms of humidity.
module bulkflux_task_humidity
   use bulkflux_block, only: block_t, set_input_flags
   use bulkflux_flags, only: clamp
   use bulkflux_humidity_input, only: at_full_humidity, humidity_form, load_humidity, &
      pressure_at_hygrometer
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: ip, lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_moist_air, only: dew_point_from_vapor_pressure, vapor_pressure_from_humidity
   use bulkflux_quantities, only: in_air_temperature, in_mask, in_pressure, in_relative_humidity, &
      in_temperature_height, in_wet_bulb_temperature, n_inputs, n_outputs, out_dew_point, &
      out_flag, out_relative_humidity, out_saturation_vapor_pressure, out_specific_humidity, &
      out_vapor_pressure
   use bulkflux_store, only: store_flag, store_output
   use bulkflux_types, only: scheme_t, surface_state_t
   implicit none
   private
   public :: add_humidity_needs, convert_humidity

   integer, parameter :: conversions(4) = &
      [out_specific_humidity, out_relative_humidity, out_dew_point, out_vapor_pressure]
   integer, parameter, public :: humidity_outputs(*) = &
      [out_flag, out_saturation_vapor_pressure, conversions]

contains

   pure subroutine add_humidity_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      needed([in_mask, in_pressure]) = .true.
      needed(in_temperature_height) = job%scheme%pressure_drop > 0
      needed(humidity_form(given)) = any(wanted(conversions))
      needed(in_air_temperature) = needed(in_relative_humidity) .or. wanted(out_relative_humidity) &
                                   .or. needed(in_wet_bulb_temperature) &
                                   .or. wanted(out_saturation_vapor_pressure)
   end subroutine add_humidity_needs

   subroutine convert_humidity(blk, scheme, mask, as_given, state)
      type(block_t), intent(inout) :: blk
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(inout) :: mask(nb)      !! Kept between blocks [1]
      real(wp), intent(inout) :: as_given(nb)  !! Kept between blocks [that input's unit]
      type(surface_state_t), intent(inout) :: state
      real(wp), parameter :: driest = 1.0e-6_wp  !! Dry air has no dew point [hPa]
      real(wp), dimension(nb) :: pressure, vapor_pressure, floored  !! [hPa]
      integer(ip) :: flag(nb)

      call load_input(blk, in_mask, mask)
      call load_input(blk, in_air_temperature, state%air_temperature)
      call load_input(blk, in_pressure, state%pressure)
      call load_input(blk, in_temperature_height, state%temperature_height)
      call load_humidity(blk, scheme, as_given, state)
      call set_input_flags(blk, flag)
      pressure = pressure_at_hygrometer(scheme, state)
      vapor_pressure = vapor_pressure_from_humidity(scheme%molar, state%humidity, pressure)
      call store_output(blk, out_specific_humidity, state%humidity)
      call store_output(blk, out_vapor_pressure, vapor_pressure)
      call store_output(blk, out_saturation_vapor_pressure, &
                        scheme%saturation(state%air_temperature, pressure))
      call store_output(blk, out_relative_humidity, &
         100*vapor_pressure/at_full_humidity(scheme, state%air_temperature, pressure))
      if (blk%job%wanted(out_dew_point)) then
         call clamp(vapor_pressure, driest, huge(driest), floored, flag)
         call store_output(blk, out_dew_point, &
                           dew_point_from_vapor_pressure(scheme%saturation, floored, pressure))
      end if
      call store_flag(blk, flag)
   end subroutine convert_humidity
end module bulkflux_task_humidity
