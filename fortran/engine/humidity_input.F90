!> The air's humidity from any of its four forms.
module bulkflux_humidity_input
   use bulkflux_block, only: block_t
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_moist_air, only: humidity_from_vapor_pressure
   use bulkflux_quantities, only: in_dew_point, in_relative_humidity, in_specific_humidity, &
      in_vapor_pressure, n_inputs
   use bulkflux_types, only: scheme_t, surface_state_t
   implicit none
   private
   public :: at_full_humidity, humidity_form, load_humidity, pressure_at_hygrometer

   integer, parameter :: humidity_forms(4) = &
      [in_dew_point, in_relative_humidity, in_vapor_pressure, in_specific_humidity]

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
      case default
         vapor_pressure = as_given
      end select
      state%humidity = humidity_from_vapor_pressure(scheme%molar, vapor_pressure, pressure)
   end subroutine load_humidity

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
