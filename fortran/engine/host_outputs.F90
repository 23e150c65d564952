!> The outputs from which a host model rebuilds the fluxes with its own bulk formulas.
module bulkflux_host_outputs
   use bulkflux_block, only: block_t
   use bulkflux_constants, only: standard_height
   use bulkflux_kinds, only: nb, wp
   use bulkflux_quantities, only: out_air_heat_capacity, out_bulk_wind, out_humidity_scale, &
      out_neutral_drag_coefficient, out_neutral_heat_coefficient, &
      out_neutral_moisture_coefficient, out_roughness_length, out_specific_latent_heat, &
      out_temperature_scale, out_wind_level_heat_coefficient, out_wind_level_moisture_coefficient, &
      out_wind_level_specific_humidity, out_wind_level_temperature
   use bulkflux_store, only: store_output
   use bulkflux_types, only: flux_t
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: store_host_outputs

   integer, parameter, public :: host_outputs(*) = [out_bulk_wind, out_wind_level_temperature, &
      out_wind_level_specific_humidity, out_wind_level_heat_coefficient, &
      out_wind_level_moisture_coefficient, out_temperature_scale, out_humidity_scale, &
      out_roughness_length, out_neutral_drag_coefficient, out_neutral_heat_coefficient, &
      out_neutral_moisture_coefficient, out_air_heat_capacity, out_specific_latent_heat]

contains

   subroutine store_host_outputs(blk, flux)
      type(block_t), intent(in) :: blk
      type(flux_t), intent(in) :: flux
      real(wp), parameter :: least = 1.0e-15_wp  !! Keeps 0/0 out of the scales [m s-1]
      real(wp) :: u_star(nb)  !! [m s-1]

      associate (host => flux%host)
         call store_output(blk, out_bulk_wind, host%bulk_wind)
         call store_output(blk, out_air_heat_capacity, host%heat_capacity)
         call store_output(blk, out_specific_latent_heat, host%latent_heat)
         ! Moving the air to the wind's height changes a difference and its coefficient inversely.
         call store_output(blk, out_wind_level_temperature, &
                           flux%skin_temperature + host%heat_ratio*host%temperature_difference)
         call store_output(blk, out_wind_level_specific_humidity, &
                           flux%surface_humidity + host%moisture_ratio*host%humidity_difference)
         call store_output(blk, out_wind_level_heat_coefficient, &
                           flux%heat_coefficient/host%heat_ratio)
         call store_output(blk, out_wind_level_moisture_coefficient, &
                           flux%moisture_coefficient/host%moisture_ratio)
         ! A floor on the wind gives heat fluxes in a dead calm. Their scales then use that floor.
         u_star = max(merge(flux%friction_velocity, sqrt(flux%drag_coefficient)*host%bulk_wind, &
                            flux%friction_velocity > 0), least)
         call store_output(blk, out_temperature_scale, &
                           flux%sensible/(flux%density*host%heat_capacity*u_star))
         call store_output(blk, out_humidity_scale, -flux%evaporation/(flux%density*u_star))
         call store_output(blk, out_roughness_length, standard_height*vexp(host%log_z0))
         call store_output(blk, out_neutral_drag_coefficient, host%neutral_drag)
         call store_output(blk, out_neutral_heat_coefficient, host%neutral_heat)
         call store_output(blk, out_neutral_moisture_coefficient, host%neutral_moisture)
      end associate
   end subroutine store_host_outputs
end module bulkflux_host_outputs
