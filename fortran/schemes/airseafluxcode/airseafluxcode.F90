!> Five schemes as rows of one table, with the air and the solver of AirSeaFluxCode.
module bulkflux_airseafluxcode
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use bulkflux_airseafluxcode_laws, only: add_zeng_terms, drag_charnock, drag_large_pond, &
      drag_smith, drag_yelland_taylor, gain_16_psi, gain_20_psi, law_t, profiles_dyer, &
      profiles_gain_20, profiles_slope_7, profiles_zeng, roughness_t, set_roughness, &
      slope_7_psi, zeng_psi
   use bulkflux_broyden, only: check_guess, guess_t, improve_guess, most_passes, start_guess, &
      zeta_limits
   use bulkflux_bulk_formulas, only: bulk_formulas, set_neutral_from_roughness, &
      surface_at_sst, with_salt
   use bulkflux_constants, only: celsius_offset_273p16, standard_gravity, von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_extrapolated, flag_outside
   use bulkflux_gravity, only: gravity_at
   use bulkflux_iteration, only: all_converged, flag_unconverged
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_heat_capacity, air_viscosity, dry_gas_constant, gas_law, &
      humidity_from_vapor_pressure, latent_heat_of_vaporization, molar_ratio_t
   use bulkflux_monin_obukhov, only: flag_two_solutions, psi_at_sensors, sensor_psi_t, &
      set_wind_level_ratios, shift_to_reference
   use bulkflux_psi_fitted, only: psi_i
   use bulkflux_quantities, only: in_latitude
   use bulkflux_saturation, only: buck_2012_saturation
   use bulkflux_types, only: flux_t, passes_for, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vpow_short
   implicit none
   private
   public :: large_pond1982, smith1980, smith1988, yelland_taylor, zeng

   real(dp), parameter :: usual_heat(2) = 1.0e-3_dp, usual_moisture(2) = 1.2e-3_dp  !! [1]
   type(law_t), parameter :: laws(5) = [ &
      law_t(drag_smith, profiles_dyer, 0, usual_heat, usual_moisture, [6, 22]), &
      law_t(drag_charnock, profiles_dyer, 0.011_dp, usual_heat, usual_moisture, [0, 25]), &
      law_t(drag_yelland_taylor, profiles_gain_20, 0, usual_heat, usual_moisture, [3, 26]), &
      law_t(drag_large_pond, profiles_slope_7, 0, [1.13e-3_dp, 0.66e-3_dp], &
            [1.15e-3_dp, 1.0e-3_dp], [3, 25]), &
      law_t(drag_charnock, profiles_zeng, 0.013_dp, 0, 0, [0, 18])]

   type(molar_ratio_t), parameter :: molar = molar_ratio_t(0.622_wp, 0.378_wp)
   real(wp), parameter :: virtual = 0.6077_wp        !! [1]
   real(wp), parameter :: least_resistance = 0.5_wp  !! [1]

   !> What the iteration does not change.
   type :: air_t
      real(wp) :: wind(nb)              !! With any floor [m s-1]
      real(wp) :: theta(nb)             !! [degC]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: viscosity(nb)         !! [m2 s-1]
      real(wp) :: gravity(nb)           !! [m s-2]
      real(wp) :: over_height(nb)  !! Of the wind [m-1]
      real(wp), dimension(nb) :: by_heat, by_vapor  !! Differences of buoyancy, times z [m2 s-2]
   end type air_t

   type :: pass_t
      real(wp) :: wind(nb)            !! With any gusts [m s-1]
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: root(nb)            !! sqrt(C_D) [1]
      real(wp), dimension(nb) :: heat, moisture  !! Each scale over its air-sea difference [1]
      real(wp) :: speed(nb)           !! u* with Charnock's law, and else the neutral wind [m s-1]
      real(wp) :: zeta(nb)            !! At the wind's height [1]
      type(roughness_t) :: roughness
      real(wp) :: margin(nb)          !! Zero or less where a cap or floor binds [any unit]
   end type pass_t

contains

   pure type(scheme_t) function smith1980()
      smith1980 = row("smith1980", 1)
   end function smith1980

   pure type(scheme_t) function smith1988()
      smith1988 = row("smith1988", 2)
   end function smith1988

   pure type(scheme_t) function yelland_taylor()
      yelland_taylor = row("yelland_taylor", 3)
   end function yelland_taylor

   pure type(scheme_t) function large_pond1982()
      large_pond1982 = row("large_pond1982", 4)
   end function large_pond1982

   pure type(scheme_t) function zeng()
      zeng = row("zeng", 5)
   end function zeng

   pure type(scheme_t) function row(name, number) result(scheme)
      character(len=*), intent(in) :: name
      integer, intent(in) :: number

      scheme = scheme_t(name, exchange, buck_2012_saturation, molar, lapse_rate=lapse_rate, &
                        pack_sea_points=.true., early_attempts=2)
      scheme%further_inputs(in_latitude) = .true.
      scheme%parameters(1) = number
   end function row

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      type(law_t) :: law

      law = laws(nint(request%parameters(1)))
      select case (law%profiles)
      case (profiles_gain_20); call solve(law, gain_20_psi, state, request, flux)
      case (profiles_slope_7); call solve(law, slope_7_psi, state, request, flux)
      case (profiles_zeng); call solve(law, zeng_psi, state, request, flux)
      case default; call solve(law, gain_16_psi, state, request, flux)
      end select
   end subroutine exchange

   pure subroutine solve(law, psi, state, request, flux)
      type(law_t), intent(in) :: law
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp) :: latent_heat(nb), capacity(nb)  !! [J kg-1, J kg-1 K-1]
      type(air_t) :: air
      type(pass_t) :: last

      call surface_at_sst(state, surface, flux%surface_humidity, latent_heat)
      if (state%has_surface_humidity) then
         capacity = heat_capacity(own_surface_humidity(state))
      else
         capacity = heat_capacity(flux%surface_humidity)
      end if
      call clamp(state%wind, merge(0.0_wp, 0.3_wp, law%profiles == profiles_zeng), huge(1.0_wp), &
                 air%wind, flux%flag)
      air%theta = state%air_temperature + standard_gravity/capacity*state%temperature_height
      air%surface_humidity = flux%surface_humidity
      air%viscosity = air_viscosity(air%theta)
      air%gravity = gravity_at(state%latitude)
      air%over_height = 1/state%wind_height
      air%by_heat = air%gravity*state%wind_height*(air%theta - state%sst) &
                    /(air%theta + celsius_offset_273p16)
      air%by_vapor = air%gravity*state%wind_height*virtual &
                     *(state%humidity - air%surface_humidity)/(1 + virtual*state%humidity)
      call iterate(law, psi, state, air, request, last, flux%flag)
      call flag_outside(last%margin, tiny(1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(last%zeta, nearest(zeta_limits(1), 1.0_wp), &
                        nearest(zeta_limits(2), -1.0_wp), flag_clamped, flux%flag)
      call flag_outside(neutral_wind(last), real(law%fitted(1), wp), real(law%fitted(2), wp), &
                        flag_extrapolated, flux%flag)
      flux%drag_coefficient = last%root**2
      flux%heat_coefficient = last%root*last%heat
      flux%moisture_coefficient = last%root*last%moisture
      flux%density = gas_law(dry_gas_constant, virtual, air%theta + celsius_offset_273p16, &
                             state%humidity, state%pressure)
      call bulk_formulas(state, request, surface, last%wind, air%theta, state%humidity, capacity, &
                         latent_heat, flux)
      if (law%profiles /= profiles_zeng) then  ! Linear profiles then near their critical point.
         call flag_outside(last%zeta, -huge(1.0_wp), &
                           merge(1.0_wp, 2.0_wp, law%profiles == profiles_slope_7), &
                           flag_extrapolated, flux%flag)
      end if
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%zeta*air%over_height
      call flag_two_solutions(state, heat_jumps(law), flux)
      flux%skin_temperature = state%sst
      if (request%for_host) then
         call set_wind_level_ratios(state, psi, last%heat, last%moisture, flux)
         call set_neutral_from_roughness(von_karman, last%roughness%log_z0, &
                                         last%roughness%log_z0t, last%roughness%log_z0q, flux%host)
      end if
      if (request%reference) then
         call shift_to_reference(state, psi, last%root*state%wind/von_karman, &
                                 last%heat*(air%theta - state%sst)/von_karman, &
                                 last%moisture*(state%humidity - air%surface_humidity)/von_karman, &
                                 standard_gravity/capacity, flux)
      end if
   end subroutine solve

   pure subroutine iterate(law, psi, state, air, request, last, flag)
      type(law_t), intent(in) :: law
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 2.0e-7_wp  !! [1]
      real(wp) :: late_tolerance  !! Where a point can cycle across a small jump in a law [1]
      real(wp) :: turn(nb)        !! 1 where a pass crosses the jump at neutral [1]
      type(guess_t) :: guess
      integer :: pass

      late_tolerance = merge(3.0e-3_wp, tolerance, &
                             law%drag == drag_large_pond .or. law%profiles == profiles_zeng)
      turn = 0
      call start_guess(guess, state, max(air%wind, 0.3_wp), air%theta - state%sst, &
                       state%humidity - air%surface_humidity, law%drag == drag_charnock)
      do pass = 1, passes_for(request, merge(6, 5, law%drag == drag_yelland_taylor), most_passes)
         if (pass > 1) call improve_guess(guess, last%speed, last%zeta, zeta_limits(2))
         call one_pass(law, psi, state, air, guess, last)
         if (heat_jumps(law)) then
            turn = abs(merge(1.0_wp, 0.0_wp, guess%zeta > 0) - merge(1.0_wp, 0.0_wp, last%zeta > 0))
         end if
         call check_guess(guess, last%speed, last%zeta, &
                          merge(late_tolerance, tolerance, pass == most_passes), turn)
         if (all_converged(guess%convergence)) return
      end do
      call flag_unconverged(guess%convergence, flag)
   end subroutine iterate

   pure subroutine one_pass(law, psi, state, air, guess, new)
      type(law_t), intent(in) :: law
      procedure(psi_i) :: psi
      type(surface_state_t), intent(in) :: state
      type(air_t), intent(in) :: air
      type(guess_t), intent(in) :: guess
      type(pass_t), intent(out) :: new
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: buoyancy(nb)        !! Its scale, times z [m2 s-2]
      real(wp) :: gust(nb)            !! [m s-1]
      real(wp) :: for_wind, for_heat, for_moisture, all_three  !! [1]
      type(sensor_psi_t) :: at
      integer :: i

      inverse_length = within_limits(guess%zeta)*air%over_height
      call psi_at_sensors(state, psi, inverse_length, .false., at)
      call set_roughness(law, guess%speed, inverse_length, air%viscosity, air%gravity, &
                         state%wind_height, new%roughness, new%margin)
      if (law%profiles == profiles_zeng) then
         call add_zeng_terms(state, new%roughness, inverse_length, at)
      end if
      do i = 1, nb
         for_wind = max(state%log_wind_height(i) - new%roughness%log_z0(i) - at%wind(i), &
                        least_resistance)
         for_heat = max(state%log_temperature_height(i) - new%roughness%log_z0t(i) &
                        - at%temperature(i), least_resistance)
         for_moisture = max(state%log_humidity_height(i) - new%roughness%log_z0q(i) &
                            - at%humidity(i), least_resistance)
         new%margin(i) = min(new%margin(i), &
                             min(for_wind, for_heat, for_moisture) - least_resistance)
         all_three = von_karman/(for_wind*for_heat*for_moisture)
         new%root(i) = all_three*for_heat*for_moisture
         new%heat(i) = all_three*for_wind*for_moisture
         new%moisture(i) = all_three*for_wind*for_heat
         buoyancy(i) = new%heat(i)*air%by_heat(i) + new%moisture(i)*air%by_vapor(i)
      end do
      if (law%profiles == profiles_zeng) then  ! In a mixed layer of 600 m
         gust = vpow_short(max(-600*guess%speed*buoyancy*air%over_height &
                               *(1 + virtual*state%humidity), 1.0e-20_wp), 1/3.0_wp)
         new%wind = sqrt(air%wind**2 + max(1.2_wp*gust, 0.01_wp)**2)
      else
         new%wind = air%wind
      end if
      new%u_star = new%root*new%wind
      new%zeta = within_limits(von_karman*buoyancy/new%u_star**2)
      if (law%drag == drag_charnock) then
         new%speed = new%u_star
      else
         new%speed = neutral_wind(new)
      end if
   end subroutine one_pass

   pure logical function heat_jumps(law)
      type(law_t), intent(in) :: law

      heat_jumps = law%heat(1) > law%heat(2)
   end function heat_jumps

   elemental real(wp) function within_limits(zeta)  ! [1]
      real(wp), intent(in) :: zeta  !! [1]

      within_limits = min(max(zeta, zeta_limits(1)), zeta_limits(2))
   end function within_limits

   pure function neutral_wind(this)
      type(pass_t), intent(in) :: this
      real(wp) :: neutral_wind(nb)  !! At 10 m [m s-1]

      neutral_wind = -this%u_star*this%roughness%log_z0*(1/von_karman)
   end function neutral_wind

   !> It goes by the scheme's own humidity at the surface, and not the air's.
   elemental real(wp) function heat_capacity(surface_humidity)  ! [J kg-1 K-1]
      real(wp), intent(in) :: surface_humidity  !! [kg kg-1]

      heat_capacity = air_heat_capacity*(1 + 0.84_wp*surface_humidity)
   end function heat_capacity

   pure function own_surface_humidity(state) result(humidity)
      type(surface_state_t), intent(in) :: state
      real(wp) :: humidity(nb), latent_heat(nb)  !! [kg kg-1, J kg-1]

      call surface(state, state%sst, humidity, latent_heat)
   end function own_surface_humidity

   pure function lapse_rate(state)
      type(surface_state_t), intent(in) :: state
      real(wp) :: lapse_rate(nb)  !! [K m-1]

      lapse_rate = standard_gravity/heat_capacity(own_surface_humidity(state))
   end function lapse_rate

   pure subroutine surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
         molar, with_salt(state, 0.98_wp, buck_2012_saturation(sst, state%pressure)), &
         state%pressure)
      latent_heat = latent_heat_of_vaporization(sst)
   end subroutine surface
end module bulkflux_airseafluxcode
