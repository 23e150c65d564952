!> The air's temperature and humidity, from any form of each.
module bulkflux_air_input
   use bulkflux_block, only: block_t
   use bulkflux_humidity_input, only: check_saturation, humidity_form, load_humidity
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_air_temperature, in_potential_temperature, in_pressure, &
      in_sst, in_temperature_height, n_inputs
   use bulkflux_types, only: surface_state_t
   implicit none
   private
   public :: add_air_needs, load_air

   !> Kept between blocks
   type, public :: air_as_given_t
      real(wp) :: potential_temperature(nb)  !! [degC]
      real(wp) :: humidity(nb)               !! [that input's unit]
   end type air_as_given_t

contains

   pure subroutine add_air_needs(given, needed)
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      needed([in_sst, in_pressure]) = .true.
      needed(in_potential_temperature) = given(in_potential_temperature) &
                                         .and. .not. given(in_air_temperature)
      needed(in_air_temperature) = .not. needed(in_potential_temperature)
      if (needed(in_potential_temperature)) needed(in_temperature_height) = .true.
      needed(humidity_form(given)) = .true.
   end subroutine add_air_needs

   !> The SST, the pressure, the heights, the salinity and the latitude must be loaded.
   subroutine load_air(blk, as_given, state)
      type(block_t), intent(inout) :: blk
      type(air_as_given_t), intent(inout) :: as_given
      type(surface_state_t), intent(inout) :: state
      real(wp) :: lapse_rate(nb)  !! [K m-1]

      if (blk%job%used(in_potential_temperature)) then
         call load_input(blk, in_potential_temperature, as_given%potential_temperature)
         lapse_rate = 0
         if (associated(blk%job%scheme%lapse_rate)) lapse_rate = blk%job%scheme%lapse_rate(state)
         state%air_temperature = as_given%potential_temperature &
                                 - lapse_rate*state%temperature_height
      else
         call load_input(blk, in_air_temperature, state%air_temperature)
      end if
      call load_humidity(blk, blk%job%scheme, as_given%humidity, state)
      call check_saturation(blk, blk%job%scheme, state)
   end subroutine load_air
end module bulkflux_air_input
