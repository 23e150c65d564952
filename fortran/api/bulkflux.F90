!> The Fortran interface of the MRI.COM manual, in CGS. Only this module and bulkflux_si are public.
module bulkflux
   use bulkflux_bulk, only: bulk
   use bulkflux_exact_sum, only: freshwater_sum_size
   use bulkflux_flags, only: flag_clamped, flag_extrapolated, flag_filled, flag_invalid, &
      flag_missing, flag_not_converged
   use bulkflux_force, only: bulk_fields, forcing_file, heat_fields, mid_month_days, open_forcing, &
      rain_fields, read_forcing, runoff_fields, wind_fields
   use bulkflux_job, only: freshwater_bulk, freshwater_restore, heat_bulk, heat_restore, &
      surface_free, surface_rigid_lid
   use bulkflux_mkflux, only: mean_freshwater, mkflux, shortwave_absorption
   use bulkflux_parts, only: buoyancy_dry, buoyancy_moist, functions_businger, functions_ito, &
      functions_kondo, functions_linear, roughness_charnock, roughness_fixed, roughness_kondo, &
      roughness_smooth, similarity_parts, sublayer_kondo, sublayer_kondo_fit, sublayer_none, &
      sublayer_owen_thomson, sublayer_sheppard
   ! allow(C121)
   use bulkflux_registry  ! Every scheme's number
   use bulkflux_shortwave_penetration, only: water_type_i, water_type_ia, water_type_ib, &
      water_type_ii, water_type_iii
   use bulkflux_status, only: status_bad_file, status_bad_option, status_missing_input, &
      status_no_result, status_ok, status_time_outside
   implicit none
   public
   private :: scheme_numbered
end module bulkflux
