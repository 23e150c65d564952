!> The radiative heat fluxes through open water, and their sum with the turbulent ones.
module bulkflux_net_heat
   use bulkflux_block, only: block_t
   use bulkflux_job, only: job_t
   use bulkflux_kinds, only: lk, nb, wp
   use bulkflux_ocean_budget, only: snow_heat
   use bulkflux_quantities, only: in_snowfall, n_inputs, n_outputs, out_longwave_flux, &
      out_net_heat_flux, out_shortwave_flux, out_snow_heat_flux
   use bulkflux_radiation, only: longwave_flux
   use bulkflux_radiation_input, only: add_longwave_needs, add_shortwave_needs
   use bulkflux_store, only: store_output
   use bulkflux_types, only: flux_t, surface_state_t
   implicit none
   private
   public :: add_net_heat_needs, store_heat_terms, store_net_heat

   integer, parameter, public :: heat_outputs(*) = &
      [out_shortwave_flux, out_longwave_flux, out_snow_heat_flux, out_net_heat_flux]

contains

   pure subroutine add_net_heat_needs(job, given, wanted, needed)
      type(job_t), intent(in) :: job
      logical(lk), intent(in) :: given(n_inputs), wanted(n_outputs)
      logical(lk), intent(inout) :: needed(n_inputs)

      if (wanted(out_shortwave_flux) .or. wanted(out_net_heat_flux)) then
         call add_shortwave_needs(job, given, needed)
      end if
      if (wanted(out_longwave_flux) .or. wanted(out_net_heat_flux)) then
         call add_longwave_needs(job, given, needed)
      end if
      if (wanted(out_snow_heat_flux) .or. (wanted(out_net_heat_flux) .and. given(in_snowfall))) then
         needed(in_snowfall) = .true.
      end if
   end subroutine add_net_heat_needs

   subroutine store_net_heat(blk, state, flux)
      type(block_t), intent(in) :: blk
      type(surface_state_t), intent(in) :: state
      type(flux_t), intent(in) :: flux
      real(wp), parameter :: all_open(nb) = 1  !! [1]
      real(wp), parameter :: no_calving(nb) = 0  !! [kg m-2 s-1]
      real(wp) :: net(nb)                      !! [W m-2]

      call store_heat_terms(blk, state, flux%skin_temperature, all_open, no_calving, flux, net)
      call store_output(blk, out_net_heat_flux, net)
   end subroutine store_net_heat

   !> Store the radiation and the snow's heat, and add them to the turbulent fluxes.
   subroutine store_heat_terms(blk, state, skin, open_water, calving, flux, net)
      type(block_t), intent(in) :: blk
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: skin(nb)        !! The temperature that radiates [degC]
      real(wp), intent(in) :: open_water(nb)  !! [1]
      real(wp), intent(in) :: calving(nb)     !! Over the whole cell [kg m-2 s-1]
      type(flux_t), intent(in) :: flux        !! Already weighted by the open water
      real(wp), intent(out) :: net(nb)        !! [W m-2]
      real(wp), dimension(nb) :: shortwave, longwave, snow  !! Into the ocean [W m-2]

      shortwave = open_water*state%shortwave_net
      longwave = open_water*longwave_flux(state%longwave_down, skin)
      snow = snow_heat(open_water*state%snowfall + calving)
      call store_output(blk, out_shortwave_flux, shortwave)
      call store_output(blk, out_longwave_flux, longwave)
      call store_output(blk, out_snow_heat_flux, snow)
      net = shortwave + longwave + flux%latent + flux%sensible + snow
   end subroutine store_heat_terms
end module bulkflux_net_heat
