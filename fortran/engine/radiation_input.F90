!> Sunlight entering the water, and longwave radiation coming down, from either form of each.
module bulkflux_radiation_input
   use bulkflux_block, only: window_t
   use bulkflux_constants, only: sea_emissivity
   use bulkflux_kinds, only: nb, wp
   use bulkflux_load, only: take
   use bulkflux_ocean_budget, only: emission
   use bulkflux_quantities, only: has, in_albedo, in_longwave_down, in_longwave_net, &
      in_shortwave_down, in_shortwave_net, in_sst_observed, set, set_of
   use bulkflux_types, only: air_t
   implicit none
   private
   public :: longwave_needs, read_radiation, shortwave_needs

   type, public :: radiation_t
      real(wp), dimension(nb) :: shortwave_down, longwave_net  !! As given [W m-2]
      real(wp) :: albedo(nb)        !! [1]
      real(wp) :: sst_observed(nb)  !! [degC]
   end type radiation_t

   integer, parameter :: radiation_inputs(*) = [in_shortwave_down, in_albedo, in_shortwave_net, &
                                                in_longwave_down, in_longwave_net, in_sst_observed]

contains

   pure integer(set) function shortwave_needs(given) result(needs)
      integer(set), intent(in) :: given

      needs = set_of([in_shortwave_down, in_albedo])
      if (btest(given, in_shortwave_net) .and. .not. btest(given, in_shortwave_down)) then
         needs = set_of([in_shortwave_net])
      end if
   end function shortwave_needs

   pure integer(set) function longwave_needs(given) result(needs)
      integer(set), intent(in) :: given

      needs = set_of([in_longwave_down])
      if (btest(given, in_longwave_net) .and. .not. btest(given, in_longwave_down)) then
         needs = set_of([in_longwave_net, in_sst_observed])
      end if
   end function longwave_needs

   subroutine read_radiation(window, radiation, air)
      type(window_t), intent(inout) :: window
      type(radiation_t), intent(inout) :: radiation
      type(air_t), intent(inout) :: air

      if (.not. (window%opening .or. has(window%used, radiation_inputs))) return
      ! Departure: the manual's eq. 9.3 takes the albedo from net sunlight too, losing it twice.
      if (btest(window%used, in_shortwave_down)) then
         call take(window, in_shortwave_down, radiation%shortwave_down)
         call take(window, in_albedo, radiation%albedo)
         air%shortwave_net = (1 - radiation%albedo)*radiation%shortwave_down
      else
         call take(window, in_shortwave_net, air%shortwave_net)
      end if
      call take(window, in_sst_observed, radiation%sst_observed)
      if (btest(window%used, in_longwave_net)) then  ! The manual's eq. 9.4
         call take(window, in_longwave_net, radiation%longwave_net)
         air%longwave_down = radiation%longwave_net/sea_emissivity &
                             + emission(radiation%sst_observed)
      else
         call take(window, in_longwave_down, air%longwave_down)
      end if
   end subroutine read_radiation
end module bulkflux_radiation_input
