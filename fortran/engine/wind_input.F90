!> The wind relative to the water, from any of the forms in which it can be given.
module bulkflux_wind_input
   use, intrinsic :: iso_fortran_env, only: int64
   use bulkflux_block, only: block_t, fault_invalid, fault_missing, fault_missing_direction, &
      fault_none, record_faults, start_faults
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_iteration, only: any_positive
   use bulkflux_job, only: opt_clamp
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_current_u, in_current_v, in_neutral_wind_speed, &
      in_wind_from_direction, in_wind_speed, in_wind_u, in_wind_v, n_inputs
   use bulkflux_vector_math, only: vsin_degrees
   implicit none
   private
   public :: add_wind_needs, load_wind

   type, public :: wind_t
      real(wp), dimension(nb) :: speed, u, v, current_u, current_v  !! As given [m s-1]
      real(wp) :: neutral(nb)                                       !! As given [m s-1]
      real(wp) :: from_direction(nb)                                !! As given [degree]
      real(wp), dimension(nb) :: east, north  !! Direction of the relative wind [1]
   end type wind_t

   real(wp), parameter :: calm = sqrt(tiny(1.0_wp))  !! Keeps 0/0 out of a direction [m s-1]

contains

   !> The inputs from which the relative wind comes, with or without its direction.
   pure subroutine add_wind_needs(given, with_direction, needed)
      logical(lk), intent(in) :: given(n_inputs), with_direction
      logical(lk), intent(inout) :: needed(n_inputs)
      integer, parameter :: components(2) = [in_wind_u, in_wind_v]
      integer, parameter :: currents(2) = [in_current_u, in_current_v]

      if (given(in_neutral_wind_speed) .and. .not. given(in_wind_speed)) then
         needed(in_neutral_wind_speed) = .true.  ! It is relative to the water already.
         if (.not. with_direction) return
      else
         if (any(given(currents))) needed(currents) = .true.
         if (given(in_wind_speed) .or. .not. any(given(components))) then
            needed(in_wind_speed) = .true.
            if (.not. (with_direction .or. any(given(currents)))) return
         end if
      end if
      if (any(given(components))) then
         needed(components) = .true.
      else
         needed(in_wind_from_direction) = .true.
      end if
   end subroutine add_wind_needs

   subroutine load_wind(blk, wind, relative)
      type(block_t), intent(inout) :: blk
      type(wind_t), intent(inout) :: wind
      real(wp), intent(inout) :: relative(nb)  !! Speed relative to the water [m s-1]
      real(wp) :: length(nb)  !! Of the given components [m s-1]
      logical :: with_speed, with_current
      integer(int64) :: if_missing

      with_speed = blk%job%used(in_wind_speed) .or. blk%job%used(in_neutral_wind_speed)
      with_current = blk%job%used(in_current_u)
      if_missing = merge(fault_missing_direction, fault_missing, with_speed &
         .and. .not. with_current)
      if (with_current) then
         call load_input(blk, in_wind_speed, wind%speed)
      else if (blk%job%used(in_neutral_wind_speed)) then  ! The scheme will find the true one.
         call load_input(blk, in_neutral_wind_speed, wind%neutral)
         relative = wind%neutral
      else if (with_speed) then
         call load_input(blk, in_wind_speed, relative)
      end if
      if (blk%job%used(in_wind_u)) then
         call load_input(blk, in_wind_u, wind%u, if_missing)
         call load_input(blk, in_wind_v, wind%v, if_missing)
         call polar(wind%u, wind%v, length, wind%east, wind%north)
         if (.not. with_speed) then
            call check_speed(blk, length)
            wind%speed = length
            relative = length
         end if
      else if (blk%job%used(in_wind_from_direction)) then
         call load_input(blk, in_wind_from_direction, wind%from_direction, if_missing)
         wind%east = -vsin_degrees(wind%from_direction)
         wind%north = -vsin_degrees(wind%from_direction + 90)
      end if
      if (with_current) call subtract_current(blk, wind, relative)
   end subroutine load_wind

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
   pure subroutine check_speed(blk, speed)
      type(block_t), intent(inout) :: blk
      real(wp), intent(inout) :: speed(nb)  !! [m s-1]
      real(wp) :: highest, excess(nb)       !! [m s-1]
      integer(int64) :: faults(nb)

      highest = real(blk%rule(in_wind_speed)%highest, wp)
      excess = speed - highest
      if (.not. any_positive(excess)) return
      if (blk%job%option(opt_clamp) /= 0) then
         call start_faults(blk)
         call flag_outside(speed, 0.0_wp, highest, flag_clamped, blk%flag)
         speed = min(speed, highest)
      else
         faults = merge(fault_invalid, fault_none, excess > 0)
         call record_faults(blk, in_wind_speed, faults)
      end if
   end subroutine check_speed

   subroutine subtract_current(blk, wind, relative)
      type(block_t), intent(inout) :: blk
      type(wind_t), intent(inout) :: wind
      real(wp), intent(out) :: relative(nb)  !! [m s-1]
      real(wp), dimension(nb) :: u, v        !! The relative wind [m s-1]
      real(wp) :: undirected(nb)  !! A speed whose components are zero, as a mean's can be [m s-1]

      call load_input(blk, in_current_u, wind%current_u)
      call load_input(blk, in_current_v, wind%current_v)
      if (blk%job%used(in_wind_speed)) then
         u = wind%speed*wind%east - wind%current_u
         v = wind%speed*wind%north - wind%current_v
      else
         u = wind%u - wind%current_u
         v = wind%v - wind%current_v
      end if
      undirected = wind%speed*merge(1.0_wp, 0.0_wp, wind%east**2 + wind%north**2 < 0.5_wp)
      relative = sqrt(u**2 + v**2 + undirected**2)
      wind%east = u/max(relative, calm)
      wind%north = v/max(relative, calm)
   end subroutine subtract_current
end module bulkflux_wind_input
