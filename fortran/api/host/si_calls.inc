! The specifics of si_calls.F90 for one REAL_KIND and MASK_TYPE. `make generate` writes this.
! Pass the arguments after `message` by keyword. An input is one number or has the shape of the
! second argument; an output has that shape. The set-up may declare K and Pa for degC and hPa.
   recursive subroutine FLUXES( &
      config, sst, status, message, mask, flag, wind_speed, neutral_wind_speed, wind_u, wind_v, &
      wind_from_direction, current_u, current_v, air_temperature, potential_temperature, &
      specific_humidity, relative_humidity, dew_point, vapor_pressure, wet_bulb_temperature, &
      pressure, wind_height, temperature_height, humidity_height, reference_height, &
      reference_wind_height, given_air_density, given_surface_specific_humidity, shortwave_down, &
      daily_mean_shortwave, cloud_fraction, longwave_down, albedo, latitude, salinity, &
      precipitation, snowfall, roughness_length_cap, boundary_layer_height, wave_phase_speed, &
      wave_height, shortwave_net, longwave_net, sst_observed, ice_fraction, time_of_day, &
      day_of_year, step_length, longitude, sst_depth, stress, stress_u, stress_v, &
      sensible_heat_flux, latent_heat_flux, evaporation, drag_coefficient, heat_coefficient, &
      moisture_coefficient, air_density, surface_specific_humidity, friction_velocity, &
      obukhov_length, sensible_heat_flux_derivative, latent_heat_flux_derivative, &
      skin_temperature, reference_wind, neutral_wind, reference_temperature, &
      reference_specific_humidity, bulk_wind, wind_level_temperature, &
      wind_level_specific_humidity, wind_level_heat_coefficient, wind_level_moisture_coefficient, &
      air_heat_capacity, specific_latent_heat, temperature_scale, humidity_scale, &
      roughness_length, neutral_drag_coefficient, neutral_heat_coefficient, &
      neutral_moisture_coefficient, shortwave_flux, longwave_flux, net_heat_flux, rain_heat_flux, &
      snow_heat_flux, warm_layer_warming, warm_layer_depth, subskin_temperature, warm_layer_state)
      type(air_sea_config), intent(in) :: config
      real(REAL_KIND), intent(in), target :: sst(..)  !! [degC]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      MASK_TYPE, intent(in), target :: mask(..)  !! False or 0 over land [1]
      integer, intent(inout), optional, target :: flag(..)
      real(REAL_KIND), dimension(..), intent(in), optional, target :: &
         wind_speed, &  !! [m s-1]
         neutral_wind_speed, &  !! [m s-1]
         wind_u, &  !! [m s-1]
         wind_v, &  !! [m s-1]
         wind_from_direction, &  !! [degree]
         current_u, &  !! [m s-1]
         current_v, &  !! [m s-1]
         air_temperature, &  !! [degC]
         potential_temperature, &  !! [degC]
         specific_humidity, &  !! [kg kg-1]
         relative_humidity, &  !! [%]
         dew_point, &  !! [degC]
         vapor_pressure, &  !! [hPa]
         wet_bulb_temperature, &  !! [degC]
         pressure, &  !! [hPa]
         wind_height, &  !! [m]
         temperature_height, &  !! [m]
         humidity_height, &  !! [m]
         reference_height, &  !! [m]
         reference_wind_height, &  !! [m]
         given_air_density, &  !! [kg m-3]
         given_surface_specific_humidity, &  !! [kg kg-1]
         shortwave_down, &  !! [W m-2]
         daily_mean_shortwave, &  !! [W m-2]
         cloud_fraction, &  !! [1]
         longwave_down, &  !! [W m-2]
         albedo, &  !! [1]
         latitude, &  !! [degree]
         salinity, &  !! [1e-3]
         precipitation, &  !! [kg m-2 s-1]
         snowfall, &  !! [kg m-2 s-1]
         roughness_length_cap, &  !! [m]
         boundary_layer_height, &  !! [m]
         wave_phase_speed, &  !! [m s-1]
         wave_height, &  !! [m]
         shortwave_net, &  !! [W m-2]
         longwave_net, &  !! [W m-2]
         sst_observed, &  !! [degC]
         ice_fraction, &  !! [1]
         time_of_day, &  !! [s]
         day_of_year, &  !! [1]
         step_length, &  !! [s]
         longitude, &  !! [degree]
         sst_depth  !! [m]
      real(REAL_KIND), dimension(..), intent(inout), optional, target :: &
         stress, &  !! [N m-2]
         stress_u, &  !! [N m-2]
         stress_v, &  !! [N m-2]
         sensible_heat_flux, &  !! [W m-2]
         latent_heat_flux, &  !! [W m-2]
         evaporation, &  !! [kg m-2 s-1]
         drag_coefficient, &  !! [1]
         heat_coefficient, &  !! [1]
         moisture_coefficient, &  !! [1]
         air_density, &  !! [kg m-3]
         surface_specific_humidity, &  !! [kg kg-1]
         friction_velocity, &  !! [m s-1]
         obukhov_length, &  !! [m]
         sensible_heat_flux_derivative, &  !! [W m-2 K-1]
         latent_heat_flux_derivative, &  !! [W m-2 K-1]
         skin_temperature, &  !! [degC]
         reference_wind, &  !! [m s-1]
         neutral_wind, &  !! [m s-1]
         reference_temperature, &  !! [degC]
         reference_specific_humidity, &  !! [kg kg-1]
         bulk_wind, &  !! [m s-1]
         wind_level_temperature, &  !! [degC]
         wind_level_specific_humidity, &  !! [kg kg-1]
         wind_level_heat_coefficient, &  !! [1]
         wind_level_moisture_coefficient, &  !! [1]
         air_heat_capacity, &  !! [J kg-1 K-1]
         specific_latent_heat, &  !! [J kg-1]
         temperature_scale, &  !! [K]
         humidity_scale, &  !! [kg kg-1]
         roughness_length, &  !! [m]
         neutral_drag_coefficient, &  !! [1]
         neutral_heat_coefficient, &  !! [1]
         neutral_moisture_coefficient, &  !! [1]
         shortwave_flux, &  !! [W m-2]
         longwave_flux, &  !! [W m-2]
         net_heat_flux, &  !! [W m-2]
         rain_heat_flux, &  !! [W m-2]
         snow_heat_flux, &  !! [W m-2]
         warm_layer_warming, &  !! [K]
         warm_layer_depth, &  !! [m]
         subskin_temperature  !! [degC]
      real(REAL_KIND), intent(inout), optional, target :: warm_layer_state(..)  !! [mixed]
      type(call_t) :: this

      call start_configured_call(this, config, entry_si, task_fluxes)
      call set_argument(this, as_leading, in_sst, sst)
      if (HAS_MASK) call set_argument(this, as_input, in_mask, mask)
      if (present(wind_speed)) call set_argument(this, as_input, in_wind_speed, wind_speed)
      if (present(neutral_wind_speed)) &
         call set_argument(this, as_input, in_neutral_wind_speed, &
            neutral_wind_speed)
      if (present(wind_u)) call set_argument(this, as_input, in_wind_u, wind_u)
      if (present(wind_v)) call set_argument(this, as_input, in_wind_v, wind_v)
      if (present(wind_from_direction)) &
         call set_argument(this, as_input, in_wind_from_direction, &
            wind_from_direction)
      if (present(current_u)) call set_argument(this, as_input, in_current_u, current_u)
      if (present(current_v)) call set_argument(this, as_input, in_current_v, current_v)
      if (present(air_temperature)) &
         call set_argument(this, as_input, in_air_temperature, &
            air_temperature)
      if (present(potential_temperature)) &
         call set_argument(this, as_input, in_potential_temperature, &
            potential_temperature)
      if (present(specific_humidity)) &
         call set_argument(this, as_input, in_specific_humidity, &
            specific_humidity)
      if (present(relative_humidity)) &
         call set_argument(this, as_input, in_relative_humidity, &
            relative_humidity)
      if (present(dew_point)) call set_argument(this, as_input, in_dew_point, dew_point)
      if (present(vapor_pressure)) &
         call set_argument(this, as_input, in_vapor_pressure, &
            vapor_pressure)
      if (present(wet_bulb_temperature)) &
         call set_argument(this, as_input, in_wet_bulb_temperature, &
            wet_bulb_temperature)
      if (present(pressure)) call set_argument(this, as_input, in_pressure, pressure)
      if (present(wind_height)) call set_argument(this, as_input, in_wind_height, wind_height)
      if (present(temperature_height)) &
         call set_argument(this, as_input, in_temperature_height, &
            temperature_height)
      if (present(humidity_height)) &
         call set_argument(this, as_input, in_humidity_height, &
            humidity_height)
      if (present(reference_height)) &
         call set_argument(this, as_input, in_reference_height, &
            reference_height)
      if (present(reference_wind_height)) &
         call set_argument(this, as_input, in_reference_wind_height, &
            reference_wind_height)
      if (present(given_air_density)) &
         call set_argument(this, as_input, in_given_air_density, &
            given_air_density)
      if (present(given_surface_specific_humidity)) &
         call set_argument(this, as_input, in_given_surface_specific_humidity, &
            given_surface_specific_humidity)
      if (present(shortwave_down)) &
         call set_argument(this, as_input, in_shortwave_down, &
            shortwave_down)
      if (present(daily_mean_shortwave)) &
         call set_argument(this, as_input, in_daily_mean_shortwave, &
            daily_mean_shortwave)
      if (present(cloud_fraction)) &
         call set_argument(this, as_input, in_cloud_fraction, &
            cloud_fraction)
      if (present(longwave_down)) call set_argument(this, as_input, in_longwave_down, longwave_down)
      if (present(albedo)) call set_argument(this, as_input, in_albedo, albedo)
      if (present(latitude)) call set_argument(this, as_input, in_latitude, latitude)
      if (present(salinity)) call set_argument(this, as_input, in_salinity, salinity)
      if (present(precipitation)) call set_argument(this, as_input, in_precipitation, precipitation)
      if (present(snowfall)) call set_argument(this, as_input, in_snowfall, snowfall)
      if (present(roughness_length_cap)) &
         call set_argument(this, as_input, in_roughness_length_cap, &
            roughness_length_cap)
      if (present(boundary_layer_height)) &
         call set_argument(this, as_input, in_boundary_layer_height, &
            boundary_layer_height)
      if (present(wave_phase_speed)) &
         call set_argument(this, as_input, in_wave_phase_speed, &
            wave_phase_speed)
      if (present(wave_height)) call set_argument(this, as_input, in_wave_height, wave_height)
      if (present(shortwave_net)) call set_argument(this, as_input, in_shortwave_net, shortwave_net)
      if (present(longwave_net)) call set_argument(this, as_input, in_longwave_net, longwave_net)
      if (present(sst_observed)) call set_argument(this, as_input, in_sst_observed, sst_observed)
      if (present(ice_fraction)) call set_argument(this, as_input, in_ice_fraction, ice_fraction)
      if (present(time_of_day)) call set_argument(this, as_input, in_time_of_day, time_of_day)
      if (present(day_of_year)) call set_argument(this, as_input, in_day_of_year, day_of_year)
      if (present(step_length)) call set_argument(this, as_input, in_step_length, step_length)
      if (present(longitude)) call set_argument(this, as_input, in_longitude, longitude)
      if (present(sst_depth)) call set_argument(this, as_input, in_sst_depth, sst_depth)
      if (present(flag)) call set_argument(this, as_output, out_flag, flag)
      if (present(stress)) call set_argument(this, as_output, out_stress, stress)
      if (present(stress_u)) call set_argument(this, as_output, out_stress_u, stress_u)
      if (present(stress_v)) call set_argument(this, as_output, out_stress_v, stress_v)
      if (present(sensible_heat_flux)) &
         call set_argument(this, as_output, out_sensible_heat_flux, &
            sensible_heat_flux)
      if (present(latent_heat_flux)) &
         call set_argument(this, as_output, out_latent_heat_flux, &
            latent_heat_flux)
      if (present(evaporation)) call set_argument(this, as_output, out_evaporation, evaporation)
      if (present(drag_coefficient)) &
         call set_argument(this, as_output, out_drag_coefficient, &
            drag_coefficient)
      if (present(heat_coefficient)) &
         call set_argument(this, as_output, out_heat_coefficient, &
            heat_coefficient)
      if (present(moisture_coefficient)) &
         call set_argument(this, as_output, out_moisture_coefficient, &
            moisture_coefficient)
      if (present(air_density)) call set_argument(this, as_output, out_air_density, air_density)
      if (present(surface_specific_humidity)) &
         call set_argument(this, as_output, out_surface_specific_humidity, &
            surface_specific_humidity)
      if (present(friction_velocity)) &
         call set_argument(this, as_output, out_friction_velocity, &
            friction_velocity)
      if (present(obukhov_length)) &
         call set_argument(this, as_output, out_obukhov_length, &
            obukhov_length)
      if (present(sensible_heat_flux_derivative)) &
         call set_argument(this, as_output, out_sensible_heat_flux_derivative, &
            sensible_heat_flux_derivative)
      if (present(latent_heat_flux_derivative)) &
         call set_argument(this, as_output, out_latent_heat_flux_derivative, &
            latent_heat_flux_derivative)
      if (present(skin_temperature)) &
         call set_argument(this, as_output, out_skin_temperature, &
            skin_temperature)
      if (present(reference_wind)) &
         call set_argument(this, as_output, out_reference_wind, &
            reference_wind)
      if (present(neutral_wind)) call set_argument(this, as_output, out_neutral_wind, neutral_wind)
      if (present(reference_temperature)) &
         call set_argument(this, as_output, out_reference_temperature, &
            reference_temperature)
      if (present(reference_specific_humidity)) &
         call set_argument(this, as_output, out_reference_specific_humidity, &
            reference_specific_humidity)
      if (present(bulk_wind)) call set_argument(this, as_output, out_bulk_wind, bulk_wind)
      if (present(wind_level_temperature)) &
         call set_argument(this, as_output, out_wind_level_temperature, &
            wind_level_temperature)
      if (present(wind_level_specific_humidity)) &
         call set_argument(this, as_output, out_wind_level_specific_humidity, &
            wind_level_specific_humidity)
      if (present(wind_level_heat_coefficient)) &
         call set_argument(this, as_output, out_wind_level_heat_coefficient, &
            wind_level_heat_coefficient)
      if (present(wind_level_moisture_coefficient)) &
         call set_argument(this, as_output, out_wind_level_moisture_coefficient, &
            wind_level_moisture_coefficient)
      if (present(air_heat_capacity)) &
         call set_argument(this, as_output, out_air_heat_capacity, &
            air_heat_capacity)
      if (present(specific_latent_heat)) &
         call set_argument(this, as_output, out_specific_latent_heat, &
            specific_latent_heat)
      if (present(temperature_scale)) &
         call set_argument(this, as_output, out_temperature_scale, &
            temperature_scale)
      if (present(humidity_scale)) &
         call set_argument(this, as_output, out_humidity_scale, &
            humidity_scale)
      if (present(roughness_length)) &
         call set_argument(this, as_output, out_roughness_length, &
            roughness_length)
      if (present(neutral_drag_coefficient)) &
         call set_argument(this, as_output, out_neutral_drag_coefficient, &
            neutral_drag_coefficient)
      if (present(neutral_heat_coefficient)) &
         call set_argument(this, as_output, out_neutral_heat_coefficient, &
            neutral_heat_coefficient)
      if (present(neutral_moisture_coefficient)) &
         call set_argument(this, as_output, out_neutral_moisture_coefficient, &
            neutral_moisture_coefficient)
      if (present(shortwave_flux)) &
         call set_argument(this, as_output, out_shortwave_flux, &
            shortwave_flux)
      if (present(longwave_flux)) &
         call set_argument(this, as_output, out_longwave_flux, &
            longwave_flux)
      if (present(net_heat_flux)) &
         call set_argument(this, as_output, out_net_heat_flux, &
            net_heat_flux)
      if (present(rain_heat_flux)) &
         call set_argument(this, as_output, out_rain_heat_flux, &
            rain_heat_flux)
      if (present(snow_heat_flux)) &
         call set_argument(this, as_output, out_snow_heat_flux, &
            snow_heat_flux)
      if (present(warm_layer_warming)) &
         call set_argument(this, as_output, out_warm_layer_warming, &
            warm_layer_warming)
      if (present(warm_layer_depth)) &
         call set_argument(this, as_output, out_warm_layer_depth, &
            warm_layer_depth)
      if (present(subskin_temperature)) &
         call set_argument(this, as_output, out_subskin_temperature, &
            subskin_temperature)
      if (present(warm_layer_state)) call set_argument(this, as_state, 0, warm_layer_state)
      call run_call(this, status, message)
   end subroutine FLUXES

   recursive subroutine FORCING( &
      config, sst, status, message, mask, flag, wind_speed, neutral_wind_speed, wind_u, wind_v, &
      wind_from_direction, current_u, current_v, air_temperature, potential_temperature, &
      specific_humidity, relative_humidity, dew_point, vapor_pressure, wet_bulb_temperature, &
      pressure, wind_height, temperature_height, humidity_height, given_air_density, &
      given_surface_specific_humidity, shortwave_down, daily_mean_shortwave, cloud_fraction, &
      longwave_down, albedo, latitude, salinity, precipitation, snowfall, roughness_length_cap, &
      boundary_layer_height, wave_phase_speed, wave_height, given_stress_u, given_stress_v, &
      shortwave_net, longwave_net, sst_observed, runoff, calving, salinity_observed, &
      piston_velocity, cell_area, freshwater_mean, ice_fraction, ice_heat_flux, &
      ice_freshwater_flux, layer_thickness, initial_layer_thickness, sst_restoring_time, &
      salinity_restoring_time, time_of_day, day_of_year, step_length, longitude, stress, stress_u, &
      stress_v, sensible_heat_flux, latent_heat_flux, evaporation, shortwave_flux, longwave_flux, &
      net_heat_flux, freshwater_flux, freshwater_heat_flux, temperature_tendency, &
      salinity_tendency, thickness_tendency, snow_heat_flux, freshwater_sums)
      type(air_sea_config), intent(in) :: config
      real(REAL_KIND), intent(in), target :: sst(..)  !! [degC]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      MASK_TYPE, intent(in), target :: mask(..)  !! False or 0 over land [1]
      integer, intent(inout), optional, target :: flag(..)
      real(REAL_KIND), dimension(..), intent(in), optional, target :: &
         wind_speed, &  !! [m s-1]
         neutral_wind_speed, &  !! [m s-1]
         wind_u, &  !! [m s-1]
         wind_v, &  !! [m s-1]
         wind_from_direction, &  !! [degree]
         current_u, &  !! [m s-1]
         current_v, &  !! [m s-1]
         air_temperature, &  !! [degC]
         potential_temperature, &  !! [degC]
         specific_humidity, &  !! [kg kg-1]
         relative_humidity, &  !! [%]
         dew_point, &  !! [degC]
         vapor_pressure, &  !! [hPa]
         wet_bulb_temperature, &  !! [degC]
         pressure, &  !! [hPa]
         wind_height, &  !! [m]
         temperature_height, &  !! [m]
         humidity_height, &  !! [m]
         given_air_density, &  !! [kg m-3]
         given_surface_specific_humidity, &  !! [kg kg-1]
         shortwave_down, &  !! [W m-2]
         daily_mean_shortwave, &  !! [W m-2]
         cloud_fraction, &  !! [1]
         longwave_down, &  !! [W m-2]
         albedo, &  !! [1]
         latitude, &  !! [degree]
         salinity, &  !! [1e-3]
         precipitation, &  !! [kg m-2 s-1]
         snowfall, &  !! [kg m-2 s-1]
         roughness_length_cap, &  !! [m]
         boundary_layer_height, &  !! [m]
         wave_phase_speed, &  !! [m s-1]
         wave_height, &  !! [m]
         given_stress_u, &  !! [N m-2]
         given_stress_v, &  !! [N m-2]
         shortwave_net, &  !! [W m-2]
         longwave_net, &  !! [W m-2]
         sst_observed, &  !! [degC]
         runoff, &  !! [kg m-2 s-1]
         calving, &  !! [kg m-2 s-1]
         salinity_observed, &  !! [1e-3]
         piston_velocity, &  !! [m s-1]
         cell_area, &  !! [m2]
         freshwater_mean, &  !! [kg m-2 s-1]
         ice_fraction, &  !! [1]
         ice_heat_flux, &  !! [W m-2]
         ice_freshwater_flux, &  !! [kg m-2 s-1]
         layer_thickness, &  !! [m]
         initial_layer_thickness, &  !! [m]
         sst_restoring_time, &  !! [s]
         salinity_restoring_time, &  !! [s]
         time_of_day, &  !! [s]
         day_of_year, &  !! [1]
         step_length, &  !! [s]
         longitude  !! [degree]
      real(REAL_KIND), dimension(..), intent(inout), optional, target :: &
         stress, &  !! [N m-2]
         stress_u, &  !! [N m-2]
         stress_v, &  !! [N m-2]
         sensible_heat_flux, &  !! [W m-2]
         latent_heat_flux, &  !! [W m-2]
         evaporation, &  !! [kg m-2 s-1]
         shortwave_flux, &  !! [W m-2]
         longwave_flux, &  !! [W m-2]
         net_heat_flux, &  !! [W m-2]
         freshwater_flux, &  !! [kg m-2 s-1]
         freshwater_heat_flux, &  !! [W m-2]
         temperature_tendency, &  !! [K s-1]
         salinity_tendency, &  !! [1e-3 s-1]
         thickness_tendency, &  !! [m s-1]
         snow_heat_flux  !! [W m-2]
      integer(int64), intent(out), optional :: freshwater_sums(freshwater_sum_size)
      type(call_t) :: this

      call start_configured_call(this, config, entry_si, task_ocean_forcing)
      call set_argument(this, as_leading, in_sst, sst)
      if (HAS_MASK) call set_argument(this, as_input, in_mask, mask)
      if (present(wind_speed)) call set_argument(this, as_input, in_wind_speed, wind_speed)
      if (present(neutral_wind_speed)) &
         call set_argument(this, as_input, in_neutral_wind_speed, &
            neutral_wind_speed)
      if (present(wind_u)) call set_argument(this, as_input, in_wind_u, wind_u)
      if (present(wind_v)) call set_argument(this, as_input, in_wind_v, wind_v)
      if (present(wind_from_direction)) &
         call set_argument(this, as_input, in_wind_from_direction, &
            wind_from_direction)
      if (present(current_u)) call set_argument(this, as_input, in_current_u, current_u)
      if (present(current_v)) call set_argument(this, as_input, in_current_v, current_v)
      if (present(air_temperature)) &
         call set_argument(this, as_input, in_air_temperature, &
            air_temperature)
      if (present(potential_temperature)) &
         call set_argument(this, as_input, in_potential_temperature, &
            potential_temperature)
      if (present(specific_humidity)) &
         call set_argument(this, as_input, in_specific_humidity, &
            specific_humidity)
      if (present(relative_humidity)) &
         call set_argument(this, as_input, in_relative_humidity, &
            relative_humidity)
      if (present(dew_point)) call set_argument(this, as_input, in_dew_point, dew_point)
      if (present(vapor_pressure)) &
         call set_argument(this, as_input, in_vapor_pressure, &
            vapor_pressure)
      if (present(wet_bulb_temperature)) &
         call set_argument(this, as_input, in_wet_bulb_temperature, &
            wet_bulb_temperature)
      if (present(pressure)) call set_argument(this, as_input, in_pressure, pressure)
      if (present(wind_height)) call set_argument(this, as_input, in_wind_height, wind_height)
      if (present(temperature_height)) &
         call set_argument(this, as_input, in_temperature_height, &
            temperature_height)
      if (present(humidity_height)) &
         call set_argument(this, as_input, in_humidity_height, &
            humidity_height)
      if (present(given_air_density)) &
         call set_argument(this, as_input, in_given_air_density, &
            given_air_density)
      if (present(given_surface_specific_humidity)) &
         call set_argument(this, as_input, in_given_surface_specific_humidity, &
            given_surface_specific_humidity)
      if (present(shortwave_down)) &
         call set_argument(this, as_input, in_shortwave_down, &
            shortwave_down)
      if (present(daily_mean_shortwave)) &
         call set_argument(this, as_input, in_daily_mean_shortwave, &
            daily_mean_shortwave)
      if (present(cloud_fraction)) &
         call set_argument(this, as_input, in_cloud_fraction, &
            cloud_fraction)
      if (present(longwave_down)) call set_argument(this, as_input, in_longwave_down, longwave_down)
      if (present(albedo)) call set_argument(this, as_input, in_albedo, albedo)
      if (present(latitude)) call set_argument(this, as_input, in_latitude, latitude)
      if (present(salinity)) call set_argument(this, as_input, in_salinity, salinity)
      if (present(precipitation)) call set_argument(this, as_input, in_precipitation, precipitation)
      if (present(snowfall)) call set_argument(this, as_input, in_snowfall, snowfall)
      if (present(roughness_length_cap)) &
         call set_argument(this, as_input, in_roughness_length_cap, &
            roughness_length_cap)
      if (present(boundary_layer_height)) &
         call set_argument(this, as_input, in_boundary_layer_height, &
            boundary_layer_height)
      if (present(wave_phase_speed)) &
         call set_argument(this, as_input, in_wave_phase_speed, &
            wave_phase_speed)
      if (present(wave_height)) call set_argument(this, as_input, in_wave_height, wave_height)
      if (present(given_stress_u)) call set_argument(this, as_input, in_stress_u, given_stress_u)
      if (present(given_stress_v)) call set_argument(this, as_input, in_stress_v, given_stress_v)
      if (present(shortwave_net)) call set_argument(this, as_input, in_shortwave_net, shortwave_net)
      if (present(longwave_net)) call set_argument(this, as_input, in_longwave_net, longwave_net)
      if (present(sst_observed)) call set_argument(this, as_input, in_sst_observed, sst_observed)
      if (present(runoff)) call set_argument(this, as_input, in_runoff, runoff)
      if (present(calving)) call set_argument(this, as_input, in_calving, calving)
      if (present(salinity_observed)) &
         call set_argument(this, as_input, in_salinity_observed, &
            salinity_observed)
      if (present(piston_velocity)) &
         call set_argument(this, as_input, in_piston_velocity, &
            piston_velocity)
      if (present(cell_area)) call set_argument(this, as_input, in_cell_area, cell_area)
      if (present(freshwater_mean)) &
         call set_argument(this, as_input, in_freshwater_mean, &
            freshwater_mean)
      if (present(ice_fraction)) call set_argument(this, as_input, in_ice_fraction, ice_fraction)
      if (present(ice_heat_flux)) call set_argument(this, as_input, in_ice_heat_flux, ice_heat_flux)
      if (present(ice_freshwater_flux)) &
         call set_argument(this, as_input, in_ice_freshwater_flux, &
            ice_freshwater_flux)
      if (present(layer_thickness)) &
         call set_argument(this, as_input, in_layer_thickness, &
            layer_thickness)
      if (present(initial_layer_thickness)) &
         call set_argument(this, as_input, in_initial_layer_thickness, &
            initial_layer_thickness)
      if (present(sst_restoring_time)) &
         call set_argument(this, as_input, in_sst_restoring_time, &
            sst_restoring_time)
      if (present(salinity_restoring_time)) &
         call set_argument(this, as_input, in_salinity_restoring_time, &
            salinity_restoring_time)
      if (present(time_of_day)) call set_argument(this, as_input, in_time_of_day, time_of_day)
      if (present(day_of_year)) call set_argument(this, as_input, in_day_of_year, day_of_year)
      if (present(step_length)) call set_argument(this, as_input, in_step_length, step_length)
      if (present(longitude)) call set_argument(this, as_input, in_longitude, longitude)
      if (present(flag)) call set_argument(this, as_output, out_flag, flag)
      if (present(stress)) call set_argument(this, as_output, out_stress, stress)
      if (present(stress_u)) call set_argument(this, as_output, out_stress_u, stress_u)
      if (present(stress_v)) call set_argument(this, as_output, out_stress_v, stress_v)
      if (present(sensible_heat_flux)) &
         call set_argument(this, as_output, out_sensible_heat_flux, &
            sensible_heat_flux)
      if (present(latent_heat_flux)) &
         call set_argument(this, as_output, out_latent_heat_flux, &
            latent_heat_flux)
      if (present(evaporation)) call set_argument(this, as_output, out_evaporation, evaporation)
      if (present(shortwave_flux)) &
         call set_argument(this, as_output, out_shortwave_flux, &
            shortwave_flux)
      if (present(longwave_flux)) &
         call set_argument(this, as_output, out_longwave_flux, &
            longwave_flux)
      if (present(net_heat_flux)) &
         call set_argument(this, as_output, out_net_heat_flux, &
            net_heat_flux)
      if (present(freshwater_flux)) &
         call set_argument(this, as_output, out_freshwater_flux, &
            freshwater_flux)
      if (present(freshwater_heat_flux)) &
         call set_argument(this, as_output, out_freshwater_heat_flux, &
            freshwater_heat_flux)
      if (present(temperature_tendency)) &
         call set_argument(this, as_output, out_temperature_tendency, &
            temperature_tendency)
      if (present(salinity_tendency)) &
         call set_argument(this, as_output, out_salinity_tendency, &
            salinity_tendency)
      if (present(thickness_tendency)) &
         call set_argument(this, as_output, out_thickness_tendency, &
            thickness_tendency)
      if (present(snow_heat_flux)) &
         call set_argument(this, as_output, out_snow_heat_flux, &
            snow_heat_flux)
      call run_call(this, status, message, freshwater_sums)
   end subroutine FORCING

   recursive subroutine HUMIDITY( &
      config, air_temperature, status, message, mask, flag, given_specific_humidity, &
      given_relative_humidity, given_dew_point, given_vapor_pressure, wet_bulb_temperature, &
      pressure, temperature_height, specific_humidity, relative_humidity, dew_point, &
      vapor_pressure, saturation_vapor_pressure)
      type(air_sea_config), intent(in) :: config
      real(REAL_KIND), intent(in), target :: air_temperature(..)  !! [degC]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      MASK_TYPE, intent(in), target :: mask(..)  !! False or 0 over land [1]
      integer, intent(inout), optional, target :: flag(..)
      real(REAL_KIND), dimension(..), intent(in), optional, target :: &
         given_specific_humidity, &  !! [kg kg-1]
         given_relative_humidity, &  !! [%]
         given_dew_point, &  !! [degC]
         given_vapor_pressure, &  !! [hPa]
         wet_bulb_temperature, &  !! [degC]
         pressure, &  !! [hPa]
         temperature_height  !! [m]
      real(REAL_KIND), dimension(..), intent(inout), optional, target :: &
         specific_humidity, &  !! [kg kg-1]
         relative_humidity, &  !! [%]
         dew_point, &  !! [degC]
         vapor_pressure, &  !! [hPa]
         saturation_vapor_pressure  !! [hPa]
      type(call_t) :: this

      call start_configured_call(this, config, entry_si, task_humidity)
      call set_argument(this, as_leading, in_air_temperature, air_temperature)
      if (HAS_MASK) call set_argument(this, as_input, in_mask, mask)
      if (present(given_specific_humidity)) &
         call set_argument(this, as_input, in_specific_humidity, &
            given_specific_humidity)
      if (present(given_relative_humidity)) &
         call set_argument(this, as_input, in_relative_humidity, &
            given_relative_humidity)
      if (present(given_dew_point)) call set_argument(this, as_input, in_dew_point, given_dew_point)
      if (present(given_vapor_pressure)) &
         call set_argument(this, as_input, in_vapor_pressure, &
            given_vapor_pressure)
      if (present(wet_bulb_temperature)) &
         call set_argument(this, as_input, in_wet_bulb_temperature, &
            wet_bulb_temperature)
      if (present(pressure)) call set_argument(this, as_input, in_pressure, pressure)
      if (present(temperature_height)) &
         call set_argument(this, as_input, in_temperature_height, &
            temperature_height)
      if (present(flag)) call set_argument(this, as_output, out_flag, flag)
      if (present(specific_humidity)) &
         call set_argument(this, as_output, out_specific_humidity, &
            specific_humidity)
      if (present(relative_humidity)) &
         call set_argument(this, as_output, out_relative_humidity, &
            relative_humidity)
      if (present(dew_point)) call set_argument(this, as_output, out_dew_point, dew_point)
      if (present(vapor_pressure)) &
         call set_argument(this, as_output, out_vapor_pressure, &
            vapor_pressure)
      if (present(saturation_vapor_pressure)) &
         call set_argument(this, as_output, out_saturation_vapor_pressure, &
            saturation_vapor_pressure)
      call run_call(this, status, message)
   end subroutine HUMIDITY

   recursive subroutine RADIATION( &
      config, latitude, status, message, mask, flag, air_temperature, potential_temperature, sst, &
      specific_humidity, relative_humidity, dew_point, vapor_pressure, wet_bulb_temperature, &
      pressure, temperature_height, given_shortwave_down, daily_mean_shortwave, cloud_fraction, &
      time_of_day, day_of_year, step_length, longitude, shortwave_down, longwave_down, albedo, &
      longwave_net, solar_altitude)
      type(air_sea_config), intent(in) :: config
      real(REAL_KIND), intent(in), target :: latitude(..)  !! [degree]
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      MASK_TYPE, intent(in), target :: mask(..)  !! False or 0 over land [1]
      integer, intent(inout), optional, target :: flag(..)
      real(REAL_KIND), dimension(..), intent(in), optional, target :: &
         air_temperature, &  !! [degC]
         potential_temperature, &  !! [degC]
         sst, &  !! [degC]
         specific_humidity, &  !! [kg kg-1]
         relative_humidity, &  !! [%]
         dew_point, &  !! [degC]
         vapor_pressure, &  !! [hPa]
         wet_bulb_temperature, &  !! [degC]
         pressure, &  !! [hPa]
         temperature_height, &  !! [m]
         given_shortwave_down, &  !! [W m-2]
         daily_mean_shortwave, &  !! [W m-2]
         cloud_fraction, &  !! [1]
         time_of_day, &  !! [s]
         day_of_year, &  !! [1]
         step_length, &  !! [s]
         longitude  !! [degree]
      real(REAL_KIND), dimension(..), intent(inout), optional, target :: &
         shortwave_down, &  !! [W m-2]
         longwave_down, &  !! [W m-2]
         albedo, &  !! [1]
         longwave_net, &  !! [W m-2]
         solar_altitude  !! [degree]
      type(call_t) :: this

      call start_configured_call(this, config, entry_si, task_radiation)
      call set_argument(this, as_leading, in_latitude, latitude)
      if (HAS_MASK) call set_argument(this, as_input, in_mask, mask)
      if (present(air_temperature)) &
         call set_argument(this, as_input, in_air_temperature, &
            air_temperature)
      if (present(potential_temperature)) &
         call set_argument(this, as_input, in_potential_temperature, &
            potential_temperature)
      if (present(sst)) call set_argument(this, as_input, in_sst, sst)
      if (present(specific_humidity)) &
         call set_argument(this, as_input, in_specific_humidity, &
            specific_humidity)
      if (present(relative_humidity)) &
         call set_argument(this, as_input, in_relative_humidity, &
            relative_humidity)
      if (present(dew_point)) call set_argument(this, as_input, in_dew_point, dew_point)
      if (present(vapor_pressure)) &
         call set_argument(this, as_input, in_vapor_pressure, &
            vapor_pressure)
      if (present(wet_bulb_temperature)) &
         call set_argument(this, as_input, in_wet_bulb_temperature, &
            wet_bulb_temperature)
      if (present(pressure)) call set_argument(this, as_input, in_pressure, pressure)
      if (present(temperature_height)) &
         call set_argument(this, as_input, in_temperature_height, &
            temperature_height)
      if (present(given_shortwave_down)) &
         call set_argument(this, as_input, in_shortwave_down, &
            given_shortwave_down)
      if (present(daily_mean_shortwave)) &
         call set_argument(this, as_input, in_daily_mean_shortwave, &
            daily_mean_shortwave)
      if (present(cloud_fraction)) &
         call set_argument(this, as_input, in_cloud_fraction, &
            cloud_fraction)
      if (present(time_of_day)) call set_argument(this, as_input, in_time_of_day, time_of_day)
      if (present(day_of_year)) call set_argument(this, as_input, in_day_of_year, day_of_year)
      if (present(step_length)) call set_argument(this, as_input, in_step_length, step_length)
      if (present(longitude)) call set_argument(this, as_input, in_longitude, longitude)
      if (present(flag)) call set_argument(this, as_output, out_flag, flag)
      if (present(shortwave_down)) &
         call set_argument(this, as_output, out_shortwave_down, &
            shortwave_down)
      if (present(longwave_down)) &
         call set_argument(this, as_output, out_longwave_down, &
            longwave_down)
      if (present(albedo)) call set_argument(this, as_output, out_albedo, albedo)
      if (present(longwave_net)) call set_argument(this, as_output, out_longwave_net, longwave_net)
      if (present(solar_altitude)) &
         call set_argument(this, as_output, out_solar_altitude, &
            solar_altitude)
      call run_call(this, status, message)
   end subroutine RADIATION
#undef REAL_KIND
#undef MASK_TYPE
#undef HAS_MASK
#undef FLUXES
#undef FORCING
#undef HUMIDITY
#undef RADIATION
