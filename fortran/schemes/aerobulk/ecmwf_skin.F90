!> The cool skin and the warm layer of the IFS (Zeng and Beljaars 2005; Takaya et al. 2010), in
!> AeroBulk's form.
module bulkflux_ecmwf_skin
   use bulkflux_aerobulk_air, only: gravity
   use bulkflux_constants, only: ice_point, seconds_in_day, stefan_boltzmann, von_karman
   use bulkflux_kinds, only: nb, wp
   use bulkflux_ocean_budget, only: snow_heat
   use bulkflux_sea_water, only: sea_conductivity, sea_expansion, sea_viscosity, skin_absorption
   use bulkflux_types, only: flux_t, surface_state_t
   use bulkflux_vector_math, only: vpow_short
   use bulkflux_warm_layer, only: layer_depth, layer_local_time, layer_size, layer_stage, &
      layer_warming, place_t
   implicit none
   private
   public :: advance_layer, non_solar_flux, skin_less_bulk

   real(wp), parameter :: sea_density = 1025.0_wp             !! [kg m-3]
   real(wp), parameter :: volumetric_heat = sea_density*4190  !! [J m-3 K-1]

contains

   pure function non_solar_flux(state, turbulent, skin) result(flux)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: turbulent(nb)  !! Sensible and latent [W m-2]
      real(wp), intent(in) :: skin(nb)       !! [degC]
      real(wp) :: flux(nb)                   !! Into the sea [W m-2]

      flux = turbulent + 0.98_wp*(state%longwave_down - stefan_boltzmann*(skin + ice_point)**4)
   end function non_solar_flux

   pure function skin_less_bulk(state, expansion, u_star, non_solar) result(difference)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: expansion(nb)  !! [K-1]
      real(wp), intent(in) :: u_star(nb)     !! In the air [m s-1]
      real(wp), intent(in) :: non_solar(nb)  !! [W m-2]
      real(wp) :: difference(nb)             !! [K]
      real(wp) :: sheared(nb), thickness(nb)  !! Without convection, and with it [m]
      real(wp) :: per_watt(nb)                !! Convection against shear [m2 W-1]
      real(wp) :: absorbed(nb)                !! [W m-2]
      real(wp) :: thinning(nb)                !! [1]
      integer :: pass

      sheared = 6*sea_viscosity/in_water(u_star)
      per_watt = (16*9.80665_wp*volumetric_heat*sea_viscosity**3/sea_conductivity**2)*expansion &
                 /in_water(u_star)**4
      absorbed = non_solar
      do pass = 0, 4
         if (pass > 0) then
            absorbed = non_solar + state%shortwave_net*max(skin_absorption(thickness), 0.01_wp)
         end if
         thinning = sqrt(per_watt*max(-absorbed, 0.0_wp))
         thinning = vpow_short(1 + thinning*sqrt(thinning), -1/3.0_wp)
         thickness = merge(min(sheared, 0.007_wp), sheared*thinning, absorbed >= 0)
      end do
      difference = absorbed*thickness/sea_conductivity
   end function skin_less_bulk

   !> One implicit step from the last record to this one, under this record's fluxes.
   !> Departure: AeroBulk steps on every pass of its iteration, by a loop that can be unstable.
   pure subroutine advance_layer(state, flux, place, layer)
      type(surface_state_t), intent(in) :: state
      type(flux_t), intent(in) :: flux
      type(place_t), intent(in) :: place
      real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      real(wp), parameter :: depth = 3.0_wp             !! [m]
      real(wp), parameter :: shape = 0.5_wp             !! Of the profile [1]
      real(wp), parameter :: langmuir = 0.3_wp**(-2/3.0_wp)  !! Without known waves [1]
      real(wp), parameter :: kept = 1 - 0.27_wp*exp(-2.8_wp*depth) &
                                    - 0.45_wp*exp(-0.07_wp*depth)  !! Of the sunlight [1]
      real(wp) :: step(nb)        !! [s]
      real(wp) :: absorbed(nb)    !! [W m-2]
      real(wp) :: w(nb)           !! [m s-1]
      real(wp) :: buoyancy(nb)    !! Of a degree, times k and the depth [m2 s-2 K-1]
      real(wp) :: x(nb), phi(nb)  !! The depth over the Obukhov length; its function [1]

      step = modulo(place%time_of_day - layer(:, layer_local_time), seconds_in_day) &
             *min(layer(:, layer_stage), 1.0_wp)
      absorbed = non_solar_flux(state, flux%sensible + flux%latent, flux%skin_temperature) &
                 + kept*state%shortwave_net + snow_heat(state%snowfall)
      w = in_water(flux%friction_velocity)
      buoyancy = (von_karman*gravity*depth)*sea_expansion(state%sst)
      associate (warming => layer(:, layer_warming))
         x = merge(buoyancy*absorbed/(volumetric_heat*w**3), &
                   sqrt(buoyancy*max(warming, 0.0_wp)/5)/w, absorbed >= 0)
         phi = 1 + x*(5 + 4*x)/(1 + x*(3 + 0.25_wp*x))
         warming = max((warming + step*absorbed*((shape + 1)/(shape*depth*volumetric_heat))) &
                       /(1 + step*((shape + 1)*von_karman*langmuir/depth)*w/phi), 0.0_wp)
      end associate
      layer(:, layer_stage) = 3
      layer(:, layer_local_time) = place%time_of_day
      layer(:, layer_depth) = depth
   end subroutine advance_layer

   elemental real(wp) function in_water(u_star)  ! [m s-1]
      real(wp), intent(in) :: u_star  !! [m s-1]

      in_water = max(u_star, 1.0e-4_wp)*sqrt(1.2_wp/sea_density)
   end function in_water
end module bulkflux_ecmwf_skin
