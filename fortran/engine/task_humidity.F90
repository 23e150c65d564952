!> The air's humidity from any of its four forms, and the task that converts among them.
module bulkflux_task_humidity
   use bulkflux_block, only: judge, window_t
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_load, only: take
   use bulkflux_moist_air, only: dew_point_from_vapor_pressure, humidity_from_vapor_pressure, &
      vapor_pressure_from_humidity
   use bulkflux_quantities, only: has, in_air_temperature, in_dew_point, in_pressure, &
      in_relative_humidity, in_specific_humidity, in_temperature_height, in_vapor_pressure, &
      out_dew_point, out_flag, out_relative_humidity, out_saturation_vapor_pressure, &
      out_specific_humidity, out_vapor_pressure, set, set_of
   use bulkflux_store, only: put, put_flag, wants
   use bulkflux_types, only: air_t
   implicit none
   private
   public :: convert_humidity, humidity_form, humidity_needs, read_humidity

   integer, parameter, public :: humidity_forms(4) = &
      [in_dew_point, in_relative_humidity, in_vapor_pressure, in_specific_humidity]

contains

   !> The input that gives the humidity; specific humidity if none does.
   pure integer function humidity_form(given)
      integer(set), intent(in) :: given
      integer :: k

      do k = 1, size(humidity_forms)
         humidity_form = humidity_forms(k)
         if (btest(given, humidity_form)) return
      end do
   end function humidity_form

   !> Set the specific humidity of air whose temperature and pressure are read.
   subroutine read_humidity(window, scheme, as_given, air)
      type(window_t), intent(inout) :: window
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(inout) :: as_given(nb)  !! Kept between blocks [that input's unit]
      type(air_t), intent(inout) :: air
      real(wp) :: vapor_pressure(nb), pressure(nb)  !! [hPa]
      integer :: form

      form = humidity_form(window%used)
      if (form == in_specific_humidity) then
         call take(window, form, air%humidity)
         return
      end if
      call take(window, form, as_given)
      pressure = at_hygrometer(scheme, air)
      select case (form)
      case (in_relative_humidity)
         vapor_pressure = 0.01_wp*as_given*at_full_humidity(scheme, air%temperature, pressure)
      case (in_dew_point)
         vapor_pressure = scheme%saturation(as_given, pressure)
      case default
         vapor_pressure = as_given
      end select
      air%humidity = humidity_from_vapor_pressure(scheme%molar, vapor_pressure, pressure)
   end subroutine read_humidity

   pure function at_hygrometer(scheme, air) result(pressure)
      type(scheme_t), intent(in) :: scheme
      type(air_t), intent(in) :: air
      real(wp) :: pressure(nb)  !! [hPa]

      pressure = air%pressure - scheme%pressure_drop*air%temperature_height
   end function at_hygrometer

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

   !> The inputs that an output of the conversion task depends on; none if it has no such output.
   pure integer(set) function humidity_needs(scheme, given, output) result(needs)
      type(scheme_t), intent(in) :: scheme
      integer(set), intent(in) :: given
      integer, intent(in) :: output

      select case (output)
      case (out_flag)
         needs = set_of([in_pressure])
      case (out_saturation_vapor_pressure)
         needs = set_of([in_pressure, in_air_temperature])
      case (out_specific_humidity, out_relative_humidity, out_dew_point, out_vapor_pressure)
         needs = set_of([in_pressure, humidity_form(given)])
         if (output == out_relative_humidity .or. has(needs, [in_relative_humidity])) then
            needs = ibset(needs, in_air_temperature)
         end if
      case default
         needs = 0
      end select
      if (needs /= 0 .and. scheme%pressure_drop > 0) needs = ibset(needs, in_temperature_height)
   end function humidity_needs

   subroutine convert_humidity(window, scheme, as_given, air)
      type(window_t), intent(inout) :: window
      type(scheme_t), intent(in) :: scheme
      real(wp), intent(inout) :: as_given(nb)  !! Kept between blocks [that input's unit]
      type(air_t), intent(inout) :: air
      real(wp), parameter :: driest = 1.0e-6_wp  !! Dry air has no dew point [hPa]
      real(wp), dimension(nb) :: pressure, vapor_pressure, floored  !! [hPa]
      integer(ip) :: flag(nb)

      call take(window, in_air_temperature, air%temperature)
      call take(window, in_pressure, air%pressure)
      call take(window, in_temperature_height, air%temperature_height)
      call read_humidity(window, scheme, as_given, air)
      call judge(window, flag)
      pressure = at_hygrometer(scheme, air)
      vapor_pressure = vapor_pressure_from_humidity(scheme%molar, air%humidity, pressure)
      call put(window, out_specific_humidity, air%humidity)
      call put(window, out_vapor_pressure, vapor_pressure)
      call put(window, out_saturation_vapor_pressure, scheme%saturation(air%temperature, pressure))
      call put(window, out_relative_humidity, &
               100*vapor_pressure/at_full_humidity(scheme, air%temperature, pressure))
      if (wants(window, out_dew_point)) then
         call clamp(vapor_pressure, driest, huge(driest), floored, flag)
         call put(window, out_dew_point, &
                  dew_point_from_vapor_pressure(scheme%saturation, floored, pressure))
      end if
      call put_flag(window, flag)
   end subroutine convert_humidity
end module bulkflux_task_humidity
