!> The Fortran interface in SI, for single or double precision and arrays of any rank.
module bulkflux_si
   use bulkflux_albedo, only: albedo_briegleb, albedo_given, albedo_large_yeager, albedo_payne, &
      albedo_taylor
   use bulkflux_cloud_longwave, only: longwave_berliand, longwave_bignami, longwave_clark, &
      longwave_hastenrath, longwave_josey1, longwave_josey2
   use bulkflux_config, only: air_sea_config, air_sea_setup
   use bulkflux_exact_sum, only: freshwater_sum_size
   use bulkflux_flags, only: flag_clamped, flag_extrapolated, flag_filled, flag_invalid, &
      flag_missing, flag_not_converged
   use bulkflux_job, only: freshwater_bulk, freshwater_restore, heat_bulk, heat_restore, &
      surface_free, surface_rigid_lid
   use bulkflux_mkflux, only: mean_freshwater
   use bulkflux_parts, only: buoyancy_dry, buoyancy_moist, functions_businger, functions_ito, &
      functions_kondo, functions_linear, roughness_charnock, roughness_fixed, roughness_kondo, &
      roughness_smooth, similarity_parts, sublayer_kondo, sublayer_kondo_fit, sublayer_none, &
      sublayer_owen_thomson, sublayer_sheppard
   use bulkflux_shortwave_penetration, only: water_type_i, water_type_ia, water_type_ib, &
      water_type_ii, water_type_iii
   use bulkflux_si_calls, only: air_sea_fluxes, air_sea_forcing, air_sea_humidity, &
      air_sea_radiation
   use bulkflux_status, only: status_bad_build, status_bad_option, status_missing_input, &
      status_no_result, status_ok
   use bulkflux_warm_layer, only: warm_layer_size => layer_size
   implicit none
   public
end module bulkflux_si
