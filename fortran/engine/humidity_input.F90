!> The air's humidity from any of its forms.
module bulkflux_humidity_input
   use bulkflux_block, only: block_t, record_impossible, start_faults
   use bulkflux_flags, only: flag_clamped, flag_extrapolated, flag_outside
   use bulkflux_iteration, only: any_positive
   use bulkflux_job, only: opt_clamp
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_moist_air, only: humidity_from_vapor_pressure, vapor_pressure_from_humidity
   use bulkflux_quantities, only: in_dew_point, in_relative_humidity, in_specific_humidity, &
      in_vapor_pressure, in_wet_bulb_temperature, inputs, n_inputs
   use bulkflux_types, only: scheme_t, surface_state_t
   implicit none
   private
   public :: at_full_humidity, check_saturation, humidity_form, load_humidity, &
             pressure_at_hygrometer

   integer, parameter :: humidity_forms(5) = [in_dew_point, in_relative_humidity, &
      in_vapor_pressure, in_wet_bulb_temperature, in_specific_humidity]

contains

   !> The input that gives the humidity; specific humidity if none does.
   pure integer function humidity_form(given)
      logical(lk), intent(in) :: given(n_inputs)
      integer :: k

      do k = 1, size(humidity_forms)
         humidity_form = humidity_forms(k)
         if (given(humidity_form)) return
      end do
   end function humidity_form

   !> Set the specific humidity of air whose temperature and pressure are loaded.
   subroutine load_humidity(blk, scheme, as_given, state)
      type(block_t), intent(inout) :: blk
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(inout) :: as_given(nb)  !! Kept between blocks [that input's unit]
      type(surface_state_t), intent(inout) :: state
      real(wp) :: vapor_pressure(nb), pressure(nb)  !! [hPa]
      integer :: form

      form = humidity_form(blk%job%used)
      if (form == in_specific_humidity) then
         call load_input(blk, form, state%humidity)
         return
      end if
      call load_input(blk, form, as_given)
      pressure = pressure_at_hygrometer(scheme, state)
      select case (form)
      case (in_relative_humidity)
         vapor_pressure = 0.01_wp*as_given*at_full_humidity(scheme, state%air_temperature, pressure)
      case (in_dew_point)
         vapor_pressure = scheme%saturation(as_given, pressure)
      case (in_wet_bulb_temperature)
         call from_wet_bulb(blk, scheme, as_given, state%air_temperature, pressure, vapor_pressure)
      case default
         vapor_pressure = as_given
      end select
      state%humidity = humidity_from_vapor_pressure(scheme%molar, vapor_pressure, pressure)
   end subroutine load_humidity

   !> The psychrometer's equation of the Smithsonian tables, for a bulb that is not iced.
   subroutine from_wet_bulb(blk, scheme, wet, dry, pressure, vapor_pressure)
      type(block_t), intent(inout) :: blk
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(in) :: wet(nb), dry(nb)     !! [degC]
      real(wp), intent(in) :: pressure(nb)         !! [hPa]
      real(wp), intent(out) :: vapor_pressure(nb)  !! [hPa]
      real(wp), parameter :: rounding = 1.0e-4_wp  !! As of kelvins in single precision [K]
      real(wp) :: excess(nb)                       !! [K or hPa]

      vapor_pressure = scheme%saturation(min(wet, dry), pressure) &
                       - 6.6e-4_wp*(1 + 1.15e-3_wp*wet)*pressure*max(dry - wet, 0.0_wp)
      excess = max(wet - dry - rounding, -vapor_pressure)
      vapor_pressure = max(vapor_pressure, 0.0_wp)
      if (any_positive(excess)) call refuse_or_clamp(blk, in_wet_bulb_temperature, excess)
   end subroutine from_wet_bulb

   !> A dew point is impossible where its relative humidity would be. A specific humidity or vapour
   !> pressure is used and flagged: models and published tables give it apart from the temperature.
   subroutine check_saturation(blk, scheme, state)
      type(block_t), intent(inout) :: blk
      type(scheme_t), intent(in) :: scheme
      type(surface_state_t), intent(inout) :: state
      real(wp), parameter :: most = real(inputs(in_relative_humidity)%highest/100, wp)  !! [1]
      real(wp) :: pressure(nb), highest(nb), excess(nb)  !! [hPa]
      integer :: form

      form = humidity_form(blk%job%used)
      if (form == in_relative_humidity .or. form == in_wet_bulb_temperature) return
      if (.not. blk%job%used(form)) return
      ! This power of a tangent lies below every saturation formula, and spares most blocks one.
      excess = state%humidity*state%pressure &
               - (0.6_wp*most)*(((1.2538_wp + 0.01138_wp*state%air_temperature)**2)**2)**2
      if (.not. any_positive(excess)) return
      pressure = pressure_at_hygrometer(scheme, state)
      highest = most*scheme%saturation(state%air_temperature, pressure)
      excess = min(excess, &
                   vapor_pressure_from_humidity(scheme%molar, state%humidity, pressure) - highest)
      if (.not. any_positive(excess)) return
      if (form /= in_dew_point) then
         call start_faults(blk)
         call flag_outside(excess, -huge(1.0_wp), 0.0_wp, flag_extrapolated, blk%flag)
      else
         call refuse_or_clamp(blk, form, excess)
         state%humidity = merge(humidity_from_vapor_pressure(scheme%molar, highest, pressure), &
                                state%humidity, excess > 0)
      end if
   end subroutine check_saturation

   subroutine refuse_or_clamp(blk, form, excess)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: form
      real(wp), intent(in) :: excess(nb)  !! Positive where the humidity is impossible [any unit]

      call start_faults(blk)
      if (blk%job%option(opt_clamp) /= 0) then
         call flag_outside(excess, -huge(1.0_wp), 0.0_wp, flag_clamped, blk%flag)
      else
         call record_impossible(blk, form, excess > 0)
      end if
   end subroutine refuse_or_clamp

   pure function pressure_at_hygrometer(scheme, state) result(pressure)
      type(scheme_t), intent(in) :: scheme
      type(surface_state_t), intent(in) :: state
      real(wp) :: pressure(nb)  !! [hPa]

      pressure = state%pressure - scheme%pressure_drop*state%temperature_height
   end function pressure_at_hygrometer

   pure function at_full_humidity(scheme, temperature, pressure) result(vapor_pressure)
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: vapor_pressure(nb)           !! [hPa]

      if (associated(scheme%full_humidity)) then
         vapor_pressure = scheme%full_humidity(temperature, pressure)
      else
         vapor_pressure = scheme%saturation(temperature, pressure)
      end if
   end function at_full_humidity
end module bulkflux_humidity_input
