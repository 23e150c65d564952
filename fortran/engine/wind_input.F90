!> The wind relative to the water, from any of the forms in which it can be given.
module bulkflux_wind_input
   use bulkflux_block, only: gap_direction, gap_fatal, note_faults, window_t
   use bulkflux_iteration, only: any_positive
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: take
   use bulkflux_quantities, only: has, in_current_u, in_current_v, in_wind_from_direction, &
      in_wind_speed, in_wind_u, in_wind_v, set, set_of
   use bulkflux_vector_math, only: vsin_degrees
   implicit none
   private
   public :: read_wind, wind_needs

   type, public :: wind_t
      real(wp), dimension(nb) :: speed, u, v, current_u, current_v  !! As given [m s-1]
      real(wp) :: from_direction(nb)                                !! As given [degree]
      real(wp), dimension(nb) :: east, north  !! Direction of the relative wind [1]
   end type wind_t

   real(wp), parameter :: calm = sqrt(tiny(1.0_wp))  !! Keeps 0/0 out of a direction [m s-1]

contains

   !> The inputs from which the relative wind comes, with or without its direction.
   pure integer(set) function wind_needs(given, with_direction) result(needs)
      integer(set), intent(in) :: given
      logical, intent(in) :: with_direction
      integer, parameter :: components(2) = [in_wind_u, in_wind_v]
      integer, parameter :: currents(2) = [in_current_u, in_current_v]

      needs = 0
      if (has(given, currents)) needs = set_of(currents)
      if (has(given, [in_wind_speed]) .or. .not. has(given, components)) then
         needs = ibset(needs, in_wind_speed)
         if (.not. (with_direction .or. has(given, currents))) return
      end if
      if (has(given, components)) then
         needs = ior(needs, set_of(components))
      else
         needs = ibset(needs, in_wind_from_direction)
      end if
   end function wind_needs

   subroutine read_wind(window, wind, relative)
      type(window_t), intent(inout) :: window
      type(wind_t), intent(inout) :: wind
      real(wp), intent(inout) :: relative(nb)  !! Speed relative to the water [m s-1]
      real(wp) :: length(nb)  !! Of the given components [m s-1]
      logical :: with_speed, with_current
      integer :: gap

      with_speed = btest(window%used, in_wind_speed)
      with_current = btest(window%used, in_current_u)
      gap = merge(gap_direction, gap_fatal, with_speed .and. .not. with_current)
      if (with_current) then
         call take(window, in_wind_speed, wind%speed)
      else if (with_speed) then
         call take(window, in_wind_speed, relative)
      end if
      if (btest(window%used, in_wind_u)) then
         call take(window, in_wind_u, wind%u, gap)
         call take(window, in_wind_v, wind%v, gap)
         call polar(wind%u, wind%v, length, wind%east, wind%north)
         if (.not. with_speed) then
            call check_speed(window, length)
            wind%speed = length
            relative = length
         end if
      else if (btest(window%used, in_wind_from_direction)) then
         call take(window, in_wind_from_direction, wind%from_direction, gap)
         wind%east = -vsin_degrees(wind%from_direction)
         wind%north = -vsin_degrees(wind%from_direction + 90)
      end if
      if (with_current) call subtract_current(window, wind, relative)
   end subroutine read_wind

   pure subroutine polar(u, v, length, east, north)
      real(wp), intent(in) :: u(nb), v(nb)          !! [m s-1]
      real(wp), intent(out) :: length(nb)           !! [m s-1]
      real(wp), intent(out) :: east(nb), north(nb)  !! Both zero in a calm [1]

      length = sqrt(u**2 + v**2)
      north = 1/max(length, calm)
      east = u*north
      north = v*north
   end subroutine polar

   !> Components that are each possible can still make a speed that is not.
   pure subroutine check_speed(window, speed)
      type(window_t), intent(inout) :: window
      real(wp), intent(in) :: speed(nb)  !! [m s-1]
      real(wp) :: excess(nb)             !! [m s-1]

      excess = speed - real(window%rule(in_wind_speed)%highest, wp)
      if (.not. any_positive(excess)) return
      call note_faults(window)
      window%faults = ior(window%faults, merge(shiftl(1_set, in_wind_speed), 0_set, excess > 0))
   end subroutine check_speed

   subroutine subtract_current(window, wind, relative)
      type(window_t), intent(inout) :: window
      type(wind_t), intent(inout) :: wind
      real(wp), intent(out) :: relative(nb)  !! [m s-1]
      real(wp), dimension(nb) :: u, v        !! The relative wind [m s-1]
      real(wp) :: aimless(nb)  !! A speed whose components are zero, as a mean's can be [m s-1]

      call take(window, in_current_u, wind%current_u)
      call take(window, in_current_v, wind%current_v)
      if (btest(window%used, in_wind_speed)) then
         u = wind%speed*wind%east - wind%current_u
         v = wind%speed*wind%north - wind%current_v
      else
         u = wind%u - wind%current_u
         v = wind%v - wind%current_v
      end if
      aimless = wind%speed*merge(1.0_wp, 0.0_wp, wind%east**2 + wind%north**2 < 0.5_wp)
      relative = sqrt(u**2 + v**2 + aimless**2)
      wind%east = u/max(relative, calm)
      wind%north = v/max(relative, calm)
   end subroutine subtract_current
end module bulkflux_wind_input
