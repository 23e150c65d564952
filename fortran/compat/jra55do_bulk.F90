!> The external `bulk` of the JRA55-do tools (Tsujino et al. 2018), so that they relink unchanged.
!> It is an object file of its own, and not in the library, because its name is so common.
!> Heat is positive into the ocean. Land, missing and impossible points get zeros.
#ifndef BULKFLUX_NO_COMPAT
subroutine bulk(wsx, wsy, qla, qsn, evp, tu, qu, dtu, dqu, w10n, us, vs, sat, qar, wdv, slp, sst, &
                imx, jmx, atexl, altu, altt, altq)
   use, intrinsic :: iso_fortran_env, only: int32, int64, real64
   use bulkflux_arguments, only: as_input, as_output, call_t, entry_manual, set_shape, start_call
   use bulkflux_finite, only: is_nan
   use bulkflux_flags, only: flag_invalid, flag_missing
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: task_fluxes
   use bulkflux_quantities, only: in_air_temperature, in_humidity_height, in_mask, in_pressure, &
      in_reference_height, in_specific_humidity, in_sst, in_temperature_height, in_wind_height, &
      in_wind_speed, out_evaporation, out_flag, out_latent_heat_flux, out_neutral_wind, &
      out_reference_specific_humidity, out_reference_temperature, out_sensible_heat_flux, &
      out_stress, out_surface_specific_humidity
   use bulkflux_registry, only: scheme_ncar
   use bulkflux_run_call, only: run_call
   implicit none
   integer, intent(in) :: imx, jmx
   real(real64), dimension(imx, jmx), intent(out), target :: &
      wsx, wsy, &  !! Stress [N m-2]
      qla, qsn, &  !! Latent and sensible heat [W m-2]
      evp, &       !! Evaporation [kg m-2 s-1]
      tu, dtu, &   !! Air temperature at the wind's height, and the sea's less that [degC]
      qu, dqu, &   !! The same for specific humidity [kg kg-1]
      w10n         !! Neutral wind at 10 m [m s-1]
   real(real64), dimension(imx, jmx), intent(in), target :: &
      us, vs, wdv, &  !! Wind components and scalar wind [m s-1]
      sat, sst, &     !! [degC]
      qar, &          !! Specific humidity [kg kg-1]
      slp, &          !! [hPa]
      atexl           !! 1 over the sea [1]
   real(real64), intent(in), target :: altu, altt, altq  !! Of wind, temperature, humidity [m]
   real(real64), parameter :: least_wind = 0.3_real64  !! [m s-1]
   real(real64), allocatable, target :: wind(:, :)     !! [m s-1]
   integer(int32), allocatable, target :: flag(:, :)
   type(call_t) :: this, at_10_m

   allocate (wind(imx, jmx), source=least_wind)
   allocate (flag(imx, jmx))
   where (atexl > 0) wind = &
      merge(least_wind, wdv, .not. is_nan(wdv) .and. wdv >= 0 .and. wdv < least_wind)
   call start_call(this, entry_manual, task_fluxes, scheme_ncar, cgs=.false.)
   call set_shape(this, [integer(int64) :: imx, jmx])
   call set_argument(this, as_input, in_mask, atexl)
   call set_argument(this, as_input, in_wind_speed, wind)
   call set_argument(this, as_input, in_air_temperature, sat)
   call set_argument(this, as_input, in_specific_humidity, qar)
   call set_argument(this, as_input, in_pressure, slp)
   call set_argument(this, as_input, in_sst, sst)
   call set_argument(this, as_input, in_wind_height, altu)
   call set_argument(this, as_input, in_temperature_height, altt)
   call set_argument(this, as_input, in_humidity_height, altq)
   at_10_m = this
   call set_argument(this, as_input, in_reference_height, altu)
   call set_argument(this, as_output, out_stress, wsx)
   call set_argument(this, as_output, out_latent_heat_flux, qla)
   call set_argument(this, as_output, out_sensible_heat_flux, qsn)
   call set_argument(this, as_output, out_evaporation, evp)
   call set_argument(this, as_output, out_reference_temperature, tu)
   call set_argument(this, as_output, out_reference_specific_humidity, qu)
   call set_argument(this, as_output, out_surface_specific_humidity, dqu)
   call set_argument(this, as_output, out_flag, flag)
   if (abs(altu - 10) > 0) then
      call set_argument(at_10_m, as_output, out_neutral_wind, w10n)
      call run_call(at_10_m)
   else
      call set_argument(this, as_output, out_neutral_wind, w10n)
   end if
   call run_call(this)

   ! Their stress is rho C_D times the scalar wind times the components, as they are.
   where (iand(flag, flag_missing + flag_invalid) == 0)
      wsy = wsx/wind*vs
      wsx = wsx/wind*us
      dtu = sst - tu
      dqu = dqu - qu
      w10n = max(w10n, least_wind)
   else where
      wsy = 0
      dtu = 0
   end where
end subroutine bulk
#endif
