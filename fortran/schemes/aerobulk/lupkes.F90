!> Lupkes and Gryanik (2015), in AeroBulk's form: the skin drag of ice and the form drag of the
!> floes' edges, with Louis' functions of the Richardson number. It has no iteration.
module bulkflux_lupkes
   use bulkflux_aerobulk_air, only: dry_lapse_rate, fluxes_at_wind, ice_surface, lapse_rate, &
      molar, stratification
   use bulkflux_bulk_formulas, only: set_neutral_from_coefficients, surface_at_sst
   use bulkflux_constants, only: standard_height, strongest_fitted_wind, von_karman
   use bulkflux_flags, only: clamp
   use bulkflux_kinds, only: nb, wp
   use bulkflux_neutral_profile, only: scales_from_fluxes, shifted_to_height
   use bulkflux_quantities, only: in_ice_fraction
   use bulkflux_saturation, only: goff_saturation
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vlog, vpow
   implicit none
   private
   public :: sea_ice_lupkes

   real(wp), parameter :: skin_z0 = 6.9e-4_wp, form_z0 = 4.54e-4_wp  !! [m]

   !> The coefficients in neutral air at one height
   type :: neutral_t
      real(wp), dimension(nb) :: skin_drag, skin_heat, form_drag, form_heat  !! [1]
      real(wp) :: root(nb)  !! Of the whole drag [1]
      real(wp) :: rise(nb)  !! A scalar's difference from the surface, over its scale [1]
   end type neutral_t

contains

   pure type(scheme_t) function sea_ice_lupkes() result(scheme)
      scheme = scheme_t("sea_ice_lupkes", exchange, goff_saturation, molar, &
                        lapse_rate=dry_lapse_rate, fitted_wind=strongest_fitted_wind, &
                        over_ice=.true.)
      scheme%further_inputs(in_ice_fraction) = .true.
   end function sea_ice_lupkes

   !> The scheme is for sensors at one height. The neutral profiles carry the air to the wind's.
   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: at_10_m(nb) = 0  !! [1]
      real(wp) :: wind(nb)                    !! [m s-1]
      real(wp) :: theta(nb)                   !! At the wind's height [degC]
      real(wp) :: humidity(nb)                !! At the wind's height [kg kg-1]
      real(wp) :: latent_heat(nb)             !! [J kg-1]
      real(wp) :: edges(nb), richardson(nb)   !! The form drag at 10 m; Ri [1]
      type(neutral_t) :: c, other

      call clamp(state%wind, 0.2_wp, huge(1.0_wp), wind, flux%flag)
      call surface_at_sst(state, ice_surface, flux%surface_humidity, latent_heat)
      edges = 3.46e-3_wp*state%ice_fraction*vpow(max(1 - state%ice_fraction, 1.0e-20_wp), 1.4_wp)
      call set_neutral(edges, state%log_wind_height, c)
      theta = state%air_temperature + lapse_rate*state%temperature_height
      humidity = state%humidity
      if (.not. state%one_height) then
         call set_neutral(edges, state%log_temperature_height, other)
         theta = max(shifted_to_height(theta, state%sst, c%rise/other%rise), -150.0_wp)
         call set_neutral(edges, state%log_humidity_height, other)
         humidity = max(shifted_to_height(humidity, flux%surface_humidity, c%rise/other%rise), &
                        0.0_wp)
      end if
      richardson = stratification(state%wind_height, state%sst, flux%surface_humidity, theta, &
                                  humidity)*state%wind_height/wind**2
      flux%drag_coefficient = &
         c%skin_drag*louis(10.0_wp, richardson, c%skin_drag, state%wind_height/skin_z0) &
         + c%form_drag*louis(10.0_wp, richardson, c%form_drag, state%wind_height/form_z0)
      flux%heat_coefficient = &
         c%skin_heat*louis(15.0_wp, richardson, c%skin_drag, state%wind_height/skin_z0) &
         + c%form_heat*louis(15.0_wp, richardson, c%form_drag, state%wind_height/form_z0)
      flux%moisture_coefficient = flux%heat_coefficient
      call fluxes_at_wind(state, request, ice_surface, wind, theta, humidity, latent_heat, flux)
      if (request%scales .or. request%reference) call scales_from_fluxes(state, flux)
      if (request%for_host) then
         call set_neutral(edges, at_10_m, other)
         call set_neutral_from_coefficients(other%root**2, other%root/other%rise, &
                                            other%root/other%rise, flux%host)
      end if
      if (.not. request%reference) return
      call set_neutral(edges, vlog(state%reference_wind_height/standard_height), other)
      flux%reference_wind = state%wind*(c%root/other%root)
      flux%neutral_wind = state%wind*sqrt(flux%drag_coefficient)/other%root
      call set_neutral(edges, vlog(state%reference_height/standard_height), other)
      flux%reference_temperature = shifted_to_height(theta, state%sst, other%rise/c%rise) &
                                   - lapse_rate*state%reference_height
      flux%reference_humidity = &
         max(shifted_to_height(humidity, flux%surface_humidity, other%rise/c%rise), 0.0_wp)
   end subroutine exchange

   pure subroutine set_neutral(edges, log_height, c)
      real(wp), intent(in) :: edges(nb)       !! The form drag at 10 m [1]
      real(wp), intent(in) :: log_height(nb)  !! Over 10 m [1]
      type(neutral_t), intent(out) :: c
      !> ln of 10 m over each roughness length, and of the skin's over that for heat [1]
      real(wp), parameter :: skin = log(standard_height/skin_z0), &
                             form = log(standard_height/form_z0), scalar = log(5.0_wp)

      c%skin_drag = (von_karman/(log_height + skin))**2
      c%skin_heat = von_karman**2/((log_height + skin)*(log_height + skin + scalar))
      c%form_drag = edges*(form/(log_height + form))**2
      c%form_heat = c%form_drag/(1 + (scalar/von_karman)*sqrt(c%form_drag))
      c%root = sqrt(c%skin_drag + c%form_drag)
      c%rise = c%root/(c%skin_heat + c%form_heat)
   end subroutine set_neutral

   !> Louis (1979). Each side is 1, or adds 0, on the other side of neutral.
   pure function louis(slope, richardson, drag, height) result(factor)
      real(wp), intent(in) :: slope, richardson(nb), drag(nb)  !! [1]
      real(wp), intent(in) :: height(nb)                       !! Over the roughness length [1]
      real(wp) :: factor(nb)                                   !! [1]
      real(wp), dimension(nb) :: stable, unstable  !! [1]

      stable = max(richardson, 0.0_wp)
      unstable = max(-richardson, 0.0_wp)
      factor = 1/(1 + slope*stable/sqrt(1 + stable)) &
               + slope*unstable/(1 + 75*drag*sqrt(unstable*(height + 1)))
   end function louis
end module bulkflux_lupkes
