!> Sunlight entering the water, and longwave radiation coming down, from either form of each.
module bulkflux_radiation_input
   use bulkflux_block, only: block_t
   use bulkflux_constants, only: sea_emissivity
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_load, only: load_input
   use bulkflux_quantities, only: in_albedo, in_longwave_down, in_longwave_net, in_shortwave_down, &
      in_shortwave_net, in_sst_observed, n_inputs
   use bulkflux_radiation, only: emission
   use bulkflux_types, only: surface_state_t
   implicit none
   private
   public :: add_longwave_needs, add_shortwave_needs, load_radiation

   type, public :: radiation_t
      real(wp), dimension(nb) :: shortwave_down, longwave_net  !! As given [W m-2]
      real(wp) :: albedo(nb)        !! [1]
      real(wp) :: sst_observed(nb)  !! [degC]
   end type radiation_t

contains

   pure subroutine add_shortwave_needs(given, needed)
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (given(in_shortwave_net) .and. .not. given(in_shortwave_down)) then
         needed(in_shortwave_net) = .true.
      else
         needed([in_shortwave_down, in_albedo]) = .true.
      end if
   end subroutine add_shortwave_needs

   pure subroutine add_longwave_needs(given, needed)
      logical(lk), intent(in) :: given(n_inputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (given(in_longwave_net) .and. .not. given(in_longwave_down)) then
         needed([in_longwave_net, in_sst_observed]) = .true.
      else
         needed(in_longwave_down) = .true.
      end if
   end subroutine add_longwave_needs

   subroutine load_radiation(blk, radiation, state)
      type(block_t), intent(inout) :: blk
      type(radiation_t), intent(inout) :: radiation
      type(surface_state_t), intent(inout) :: state

      ! Departure: the manual's eq. 9.3 takes the albedo from net sunlight too, losing it twice.
      if (blk%job%used(in_shortwave_down)) then
         call load_input(blk, in_shortwave_down, radiation%shortwave_down)
         call load_input(blk, in_albedo, radiation%albedo)
         state%shortwave_net = (1 - radiation%albedo)*radiation%shortwave_down
      else
         call load_input(blk, in_shortwave_net, state%shortwave_net)
      end if
      call load_input(blk, in_sst_observed, radiation%sst_observed)
      if (blk%job%used(in_longwave_net)) then  ! The manual's eq. 9.4
         call load_input(blk, in_longwave_net, radiation%longwave_net)
         state%longwave_down = radiation%longwave_net/sea_emissivity &
                             + emission(radiation%sst_observed)
      else
         call load_input(blk, in_longwave_down, state%longwave_down)
      end if
   end subroutine load_radiation
end module bulkflux_radiation_input
