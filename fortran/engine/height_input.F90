!> The heights of the sensors, and those at which values are reported.
module bulkflux_height_input
   use bulkflux_block, only: block_t
   use bulkflux_constants, only: standard_height
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_humidity_height, in_reference_height, &
      in_reference_wind_height, in_temperature_height, in_wind_height
   use bulkflux_types, only: surface_state_t
   use bulkflux_vector_math, only: vlog
   implicit none
   private
   public :: load_heights, load_reference_heights

   integer, parameter, public :: sensor_heights(3) = &
      [in_wind_height, in_temperature_height, in_humidity_height]

contains

   subroutine load_reference_heights(blk, state)
      type(block_t), intent(inout) :: blk
      type(surface_state_t), intent(inout) :: state

      call load_input(blk, in_reference_height, state%reference_height)
      state%one_reference_height = .not. blk%job%used(in_reference_wind_height)
      if (state%one_reference_height) then
         state%reference_wind_height = state%reference_height
      else
         call load_input(blk, in_reference_wind_height, state%reference_wind_height)
      end if
   end subroutine load_reference_heights

   subroutine load_heights(blk, state)
      type(block_t), intent(inout) :: blk
      type(surface_state_t), intent(inout) :: state
      real(wp), parameter :: ten(nb) = standard_height  !! [m]
      integer :: n

      call load_input(blk, in_wind_height, state%wind_height)
      call load_input(blk, in_temperature_height, state%temperature_height)
      if (blk%job%used(in_humidity_height)) then
         call load_input(blk, in_humidity_height, state%humidity_height)
      else
         state%humidity_height = state%temperature_height
         blk%must_load(in_humidity_height) = .false.
      end if
      n = merge(nb, 1, any(blk%must_load(sensor_heights)))  ! Constants need only one comparison.
      state%one_scalar_height = all_equal(state%humidity_height(:n), state%temperature_height(:n))
      state%one_height = state%one_scalar_height &
                         .and. all_equal(state%wind_height(:n), state%temperature_height(:n))
      state%wind_at_10_m = all_equal(state%wind_height(:n), ten(:n))
      state%at_standard_height = state%one_height .and. state%wind_at_10_m
      state%log_wind_height = 0
      if (.not. state%wind_at_10_m) then
         state%log_wind_height = vlog(state%wind_height/standard_height)
      end if
      state%log_temperature_height = state%log_wind_height
      if (.not. state%one_height) then
         state%log_temperature_height = vlog(state%temperature_height/standard_height)
      end if
      state%log_humidity_height = state%log_temperature_height
      if (.not. state%one_scalar_height) then
         state%log_humidity_height = vlog(state%humidity_height/standard_height)
      end if
   end subroutine load_heights

   !> By their bits, which vectorises.
   pure logical function all_equal(x, y)
      real(wp), intent(in), contiguous :: x(:), y(:)  !! [any one unit]
      integer(ip) :: bits
      integer :: i

      bits = 0
      do i = 1, size(x)
         bits = ior(bits, ieor(transfer(x(i), bits), transfer(y(i), bits)))
      end do
      all_equal = bits == 0
   end function all_equal
end module bulkflux_height_input
