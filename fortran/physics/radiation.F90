!> Radiation at the sea surface.
module bulkflux_radiation
   use bulkflux_constants, only: celsius_offset_273p16, sea_emissivity, stefan_boltzmann
   use bulkflux_kinds, only: nb, wp
   implicit none
   private
   public :: longwave_down_from_net, longwave_flux

contains

   !> What a black body at the sea's temperature emits.
   pure function emission(sst)
      real(wp), intent(in) :: sst(nb)  !! [degC]
      real(wp) :: emission(nb)         !! [W m-2]

      emission = stefan_boltzmann*((sst + celsius_offset_273p16)**2)**2
   end function emission

   !> Net longwave radiation into the sea: the MRI.COM manual's eq. 9.4, when `down` is inferred
   !> from the observed net.
   pure function longwave_flux(down, sst) result(flux)
      real(wp), intent(in) :: down(nb)  !! [W m-2]
      real(wp), intent(in) :: sst(nb)   !! [degC]
      real(wp) :: flux(nb)              !! [W m-2]

      flux = sea_emissivity*(down - emission(sst))
   end function longwave_flux

   !> The inverse of that.
   pure function longwave_down_from_net(net, sst) result(down)
      real(wp), intent(in) :: net(nb)  !! [W m-2]
      real(wp), intent(in) :: sst(nb)  !! [degC]
      real(wp) :: down(nb)             !! [W m-2]

      down = net/sea_emissivity + emission(sst)
   end function longwave_down_from_net
end module bulkflux_radiation
