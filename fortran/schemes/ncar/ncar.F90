!> Large and Yeager (2004, 2009), iterated as in JRA55-do (Tsujino et al. 2018).
module bulkflux_ncar
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_coefficients, &
      surface_at_sst, surface_i, with_salt
   use bulkflux_constants, only: ice_point, strongest_fitted_wind, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_not_converged, flag_outside
   use bulkflux_gill, only: gill_density, gill_gas_constant, gill_heat_capacity, gill_molar, &
      gill_saturation
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, mark_within, &
      start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: humidity_from_vapor_pressure
   use bulkflux_monin_obukhov, only: flag_two_solutions, psi_at_sensors, sensor_psi_t, &
      shift_to_reference
   use bulkflux_ncar_converged, only: solve_exactly
   use bulkflux_ncar_laws, only: drag_2004, drag_2009, drag_2009_joined, inverse_length, &
      least_factor, ncar_least_wind, neutral_moisture, neutral_root, pass_t, stable_heat, &
      unstable_heat
   use bulkflux_psi_fitted, only: ncar_psi, ncar_zeta_limit
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vexp
   implicit none
   private
   public :: ncar, ncar2004, ncar_converged

   !> What the fluxes of one pass imply for the next
   type :: scales_t
      real(wp) :: t_scale(nb)         !! theta*/k [K]
      real(wp) :: q_scale(nb)         !! q*/k [kg kg-1]
      real(wp) :: inverse_length(nb)  !! [m-1]
   end type scales_t

contains

   pure type(scheme_t) function ncar()
      ncar = scheme_t("ncar", exchange_2009, gill_saturation, gill_molar, pack_sea_points=.true., &
                      early_attempts=1)
   end function ncar

   pure type(scheme_t) function ncar2004()
      ncar2004 = scheme_t("ncar2004", exchange_2004, saturation_2004, gill_molar, &
                          fitted_wind=strongest_fitted_wind, pack_sea_points=.true., &
                          early_attempts=1)
   end function ncar2004

   pure type(scheme_t) function ncar_converged() result(scheme)
      scheme = ncar()
      scheme%name = "ncar_converged"
      scheme%exchange => exchange_converged
      scheme%early_attempts = 2
   end function ncar_converged

   pure subroutine exchange_2009(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call exchange(state, request, drag_2009, surface_2009, flux)
   end subroutine exchange_2009

   pure subroutine exchange_converged(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call exchange(state, request, drag_2009_joined, surface_2009, flux)
   end subroutine exchange_converged

   pure subroutine exchange_2004(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call exchange(state, request, drag_2004, surface_2004, flux)
   end subroutine exchange_2004

   pure subroutine exchange(state, request, law, surface, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      integer, intent(in) :: law  !! Of the drag. Those of 2009 go with the moist air of Gill.
      procedure(surface_i) :: surface
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: no_lapse_rate(nb) = 0  !! [K m-1]
      real(wp) :: wind(nb)           !! [m s-1]
      real(wp) :: latent_heat(nb)    !! [J kg-1]
      real(wp) :: heat_capacity(nb)  !! [J kg-1 K-1]
      real(wp) :: heat(nb)           !! C_HN over sqrt(C_DN) [1]
      type(pass_t) :: last

      call clamp(state%wind, ncar_least_wind, huge(1.0_wp), wind, flux%flag)
      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      if (law == drag_2009_joined) then
         call solve_exactly(state, request, wind, flux%surface_humidity, last, heat, flux%flag)
      else
         call iterate(state, request, wind, flux%surface_humidity, law, last, flux%flag)
         heat = neutral_heat(last%inverse_length >= 0)
      end if
      call flag_outside(last%margin, 0.0_wp, huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(max(state%wind_height, state%temperature_height, state%humidity_height) &
                        *last%inverse_length, -ncar_zeta_limit, ncar_zeta_limit, flag_clamped, &
                        flux%flag)
      flux%drag_coefficient = last%root**2
      flux%heat_coefficient = last%heat*last%root
      flux%moisture_coefficient = last%moisture*last%root
      flux%density = gill_density(last%temperature, last%humidity, state%pressure)
      heat_capacity = 1000.5_wp
      if (law /= drag_2004) heat_capacity = gill_heat_capacity(last%humidity)
      call bulk_formulas(state, request, surface, wind, last%temperature, last%humidity, &
                         heat_capacity, latent_heat, flux)
      flux%friction_velocity = last%root*wind
      flux%inverse_length = last%inverse_length
      call flag_two_solutions(state, .true., flux)
      flux%skin_temperature = state%sst
      if (request%for_host) then
         call set_neutral_from_coefficients(last%neutral_root**2, heat*last%neutral_root, &
                                            neutral_moisture*last%neutral_root, flux%host)
      end if
      if (request%reference) then
         call shift_to_reference(state, ncar_psi, last%wind_scale*state%wind, last%t_scale, &
                                 last%q_scale, no_lapse_rate, flux)
      end if
   end subroutine exchange

   !> Five passes, or fewer once the drag is steady. Where heat and vapour pull the buoyancy
   !> opposite ways, C_H can jump between its stable and unstable values for ever. Such points are
   !> flagged, and so are those whose drag still changes by a twentieth.
   pure subroutine iterate(state, request, wind, surface_humidity, law, last, flag)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      real(wp), intent(in) :: wind(nb)              !! [m s-1]
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      integer, intent(in) :: law
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), dimension(nb) :: drag, change  !! C_D and its change [1]
      real(wp) :: old_root(nb)  !! sqrt(C_DN), with which a pass begins [1]
      real(wp) :: turn(nb)      !! Negative where the stability changed sign [m-2]
      type(scales_t) :: next
      type(convergence_t) :: convergence
      integer :: pass, passes, i

      old_root = neutral_root(wind, law)
      last%root = old_root
      last%heat = neutral_heat(state%air_temperature >= state%sst)
      last%moisture = neutral_moisture
      last%temperature = state%air_temperature
      last%humidity = state%humidity
      call set_scales(state, wind, surface_humidity, last, next)
      last%t_scale = next%t_scale
      last%q_scale = next%q_scale
      last%inverse_length = next%inverse_length
      drag = old_root**2
      turn = 0
      passes = passes_for(request, 3, 5)
      call start_iteration(convergence)
      do pass = 1, passes
         call one_pass(state, wind, law, old_root, last)
         call set_scales(state, wind, surface_humidity, last, next)
         do i = 1, nb
            change(i) = last%root(i)**2 - drag(i)
            drag(i) = last%root(i)**2
         end do
         call mark_within(convergence, change, drag + 1.0e-8_wp, 1.0e-4_wp)
         if (pass == passes .or. all_converged(convergence)) exit
         ! A point that has converged begins each pass as before, and so repeats its result.
         turn = next%inverse_length*last%inverse_length
         call update(convergence, old_root, last%neutral_root)
         call update(convergence, last%t_scale, next%t_scale)
         call update(convergence, last%q_scale, next%q_scale)
         call update(convergence, last%inverse_length, next%inverse_length)
      end do
      if (request%attempt == 0) then
         call mark_within(convergence, merge(drag, change, turn < 0), drag + 1.0e-8_wp, 0.05_wp)
      end if
      call flag_unconverged(convergence, flag)
      call flag_unsettled(state, last, next, flag)
   end subroutine iterate

   !> The drag may be steady, or happen to repeat itself, while the rest is not. So this flags the
   !> points whose next pass would turn the stability, or would move it or a scale by much.
   pure subroutine flag_unsettled(state, last, next, flag)
      type(surface_state_t), intent(in) :: state
      type(pass_t), intent(in) :: last
      type(scales_t), intent(in) :: next
      integer(ip), intent(inout) :: flag(nb)

      call flag_outside(min(next%inverse_length*last%inverse_length, &
         0.1_wp + state%wind_height*(0.1_wp*abs(next%inverse_length) &
                                     - abs(next%inverse_length - last%inverse_length)), &
         0.05_wp*abs(next%t_scale) + 1.0e-6_wp - abs(next%t_scale - last%t_scale), &
         0.05_wp*abs(next%q_scale) + 1.0e-9_wp - abs(next%q_scale - last%q_scale)), &
         0.0_wp, huge(1.0_wp), flag_not_converged, flag)
   end subroutine flag_unsettled

   pure subroutine set_scales(state, wind, surface_humidity, old, next)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)              !! [m s-1]
      real(wp), intent(in) :: surface_humidity(nb)  !! [kg kg-1]
      type(pass_t), intent(in) :: old
      type(scales_t), intent(out) :: next

      next%t_scale = old%heat*(old%temperature - state%sst)*(1/von_karman)
      next%q_scale = old%moisture*(old%humidity - surface_humidity)*(1/von_karman)
      next%inverse_length = inverse_length(next%t_scale, next%q_scale, old%temperature, &
                                           old%humidity, old%root*wind)
   end subroutine set_scales

   pure subroutine one_pass(state, wind, law, old_root, new)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)      !! [m s-1]
      integer, intent(in) :: law
      real(wp), intent(in) :: old_root(nb)  !! [1]
      !> With the scales that it begins with, and at one height with the air as it is given
      type(pass_t), intent(inout) :: new
      !> From neutral air at 10 m to the actual air at the wind's height, over k [1]
      real(wp) :: wind_shift(nb), scalar_shift
      real(wp) :: neutral_wind(nb), floored(nb)  !! At 10 m [m s-1]
      real(wp) :: heat, for_wind, for_heat, for_moisture, all_three  !! [1]
      type(sensor_psi_t) :: psi
      integer :: i

      if (state%one_height) then
         call ncar_psi(state%wind_height*new%inverse_length, psi%wind, psi%heat_at_wind)
      else
         call psi_at_sensors(state, ncar_psi, new%inverse_length, .true., psi)
      end if
      do i = 1, nb
         wind_shift(i) = (state%log_wind_height(i) - psi%wind(i))*(1/von_karman)
         for_wind = 1/max(1 + old_root(i)*wind_shift(i), least_factor)
         new%wind_scale(i) = old_root(i)*for_wind*(1/von_karman)
         neutral_wind(i) = wind(i)*for_wind
         floored(i) = max(neutral_wind(i), ncar_least_wind)
      end do
      if (.not. state%one_height) then
         new%temperature = max(state%air_temperature - new%t_scale &
            *((state%log_temperature_height - state%log_wind_height) &
              + (psi%heat_at_wind - psi%temperature)), -ice_point/2)
         new%humidity = max(state%humidity - new%q_scale &
            *((state%log_humidity_height - state%log_wind_height) &
              + (psi%heat_at_wind - psi%humidity)), -0.5_wp)
      end if
      new%neutral_root = neutral_root(floored, law)
      do i = 1, nb
         scalar_shift = (state%log_wind_height(i) - psi%heat_at_wind(i))*(1/von_karman)
         heat = neutral_heat(new%inverse_length(i) >= 0)
         for_wind = 1 + new%neutral_root(i)*wind_shift(i)
         for_moisture = 1 + neutral_moisture*scalar_shift
         new%margin(i) = min(neutral_wind(i) - ncar_least_wind, &
                             min(for_wind, for_moisture) - least_factor)
         for_wind = max(for_wind, least_factor)
         for_heat = max(1 + heat*scalar_shift, least_factor)
         for_moisture = max(for_moisture, least_factor)
         all_three = 1/(for_wind*for_heat*for_moisture)
         new%root(i) = new%neutral_root(i)*(all_three*for_heat*for_moisture)
         new%heat(i) = heat*(all_three*for_wind*for_moisture)
         new%moisture(i) = neutral_moisture*(all_three*for_wind*for_heat)
      end do
   end subroutine one_pass

   !> C_HN over sqrt(C_DN).
   elemental real(wp) function neutral_heat(stable)  ! [1]
      logical, intent(in) :: stable

      neutral_heat = merge(stable_heat, unstable_heat, stable)
   end function neutral_heat

   pure subroutine surface_2009(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
         gill_molar, with_salt(state, 0.98_wp, gill_saturation(sst, state%pressure)), &
         state%pressure)
      latent_heat = 2.5008e6_wp - 2300*sst
   end subroutine surface_2009

   pure subroutine surface_2004(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]
      real(wp) :: density(nb)                   !! Of the air [kg m-3]

      density = gill_density(state%air_temperature, state%humidity, state%pressure)
      if (state%has_density) density = state%density
      humidity = with_salt(state, 0.98_wp, vapor_density(sst))/density
      latent_heat = 2.5e6_wp
   end subroutine surface_2004

   !> The pressure of that vapour density, by the gas law.
   pure function saturation_2004(temperature, pressure) result(vapor_pressure)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: pressure(nb)     !! Not in this formula [hPa]
      real(wp) :: vapor_pressure(size(pressure))  !! [hPa]

      vapor_pressure = vapor_density(temperature)*(temperature + ice_point) &
                       *(gill_gas_constant/gill_molar%ratio/100)
   end function saturation_2004

   pure function vapor_density(temperature)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp) :: vapor_density(nb)            !! At saturation [kg m-3]

      vapor_density = 640380*vexp(-5107.4_wp/(temperature + ice_point))
   end function vapor_density
end module bulkflux_ncar
