!> COARE 3.0, 3.5 and 3.6 (Fairall et al. 1996, 2003; Edson et al. 2013), with the rounded
!> constants and exponents of NOAA's programs.
module bulkflux_coare
   use bulkflux_bulk_formulas, only: bulk_formulas, exchange_i, scheme_t, surface_i
   use bulkflux_coare_properties, only: buck_over_ice_below_zero, buck_saturation, coare_molar, &
      coare_surface, coare_surface_3p6, pressure_drop_3p6, properties_t, set_properties, &
      version_3p0, version_3p5, version_3p6
   use bulkflux_coare_roughness, only: charnock_2003, charnock_2013, log_scalar_roughness, &
      roughness, smoothest, wave_height_3p6
   use bulkflux_coare_skin, only: greatest_depression, rain_heat_flux, set_skin_properties, &
      skin_properties_t, update_skin
   use bulkflux_constants, only: standard_height, virtual_factor, von_karman
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_iteration, only: advance, finished, flag_unfinished, freeze, progress_t, start
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: air_heat_capacity
   use bulkflux_monin_obukhov, only: psi_at_sensors, sensor_psi_t, shift_to_reference
   use bulkflux_psi_fitted, only: coare_first_guess_psi, coare_psi, coare_zeta_limit, psi_i
   use bulkflux_quantities, only: in_boundary_layer_height, in_latitude, in_salinity, &
      in_wave_height, in_wave_phase_speed, set_of
   use bulkflux_types, only: air_t, flux_t, request_t
   use bulkflux_vector_math, only: vlog, vpow
   implicit none
   private
   public :: coare3p0, coare3p5, coare3p6

   real(wp), parameter :: gustiness = 1.2_wp         !! beta [1]
   real(wp), parameter :: least_resistance = 0.5_wp  !! Binds only within a metre of the sea [1]

   type :: pass_t
      real(wp) :: wind(nb)            !! With gusts [m s-1]
      real(wp) :: u_star(nb)          !! [m s-1]
      real(wp) :: t_star(nb)          !! [K]
      real(wp) :: q_star(nb)          !! [kg kg-1]
      real(wp), dimension(nb) :: heat, moisture  !! Each scale over its air-sea difference [1]
      real(wp) :: inverse_length(nb)  !! [m-1]
      real(wp) :: felt(nb)            !! The skin's depression in those differences [K]
      real(wp) :: depression(nb)      !! The one that their fluxes then give [K]
      real(wp) :: thickness(nb)       !! Of the skin [m]
      real(wp) :: charnock(nb)        !! For the next pass [1]
      real(wp) :: margin(nb)          !! Zero where a cap or floor binds [any unit]
   end type pass_t

contains

   pure type(scheme_t) function coare3p0() result(scheme)
      scheme = coare("coare3p0", exchange_3p0)
   end function coare3p0

   pure type(scheme_t) function coare3p5() result(scheme)
      scheme = coare("coare3p5", exchange_3p5)
   end function coare3p5

   pure type(scheme_t) function coare3p6() result(scheme)
      scheme = coare("coare3p6", exchange_3p6)
      scheme%further_inputs = ibset(scheme%further_inputs, in_salinity)
      scheme%full_humidity => buck_over_ice_below_zero
      scheme%pressure_drop = pressure_drop_3p6
   end function coare3p6

   pure type(scheme_t) function coare(name, exchange)
      character(len=*), intent(in) :: name
      procedure(exchange_i) :: exchange

      coare = scheme_t(name, null(), buck_saturation, coare_molar, &
         set_of([in_latitude, in_boundary_layer_height, in_wave_phase_speed, in_wave_height]), &
         has_skin=.true., costly=.true., hurries=.true.)
      coare%exchange => exchange
   end function coare

   pure subroutine exchange_3p0(air, request, flux)
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call solve(version_3p0, psi_2003, coare_surface, air, request, flux)
   end subroutine exchange_3p0

   pure subroutine exchange_3p5(air, request, flux)
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call solve(version_3p5, psi_2013, coare_surface, air, request, flux)
   end subroutine exchange_3p5

   pure subroutine exchange_3p6(air, request, flux)
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux

      call solve(version_3p6, psi_2013, coare_surface_3p6, air, request, flux)
   end subroutine exchange_3p6

   pure subroutine solve(version, psi, surface, air, request, flux)
      integer, intent(in) :: version
      procedure(psi_i) :: psi
      procedure(surface_i) :: surface
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: heat_capacity(nb) = air_heat_capacity  !! [J kg-1 K-1]
      real(wp) :: root(nb)  !! sqrt(C_D) [1]
      type(properties_t) :: p
      type(pass_t) :: last

      call set_properties(version, air, p)
      call iterate(psi, air, request, p, last, flux%flag)
      call flag_outside(last%margin, tiny(1.0_wp), huge(1.0_wp), flag_clamped, flux%flag)
      call flag_outside(air%wind_height*last%inverse_length, -coare_zeta_limit, coare_zeta_limit, &
                        flag_clamped, flux%flag)
      root = last%u_star/last%wind
      flux%drag_coefficient = root**2
      flux%heat_coefficient = root*last%heat
      flux%moisture_coefficient = root*last%moisture
      flux%density = p%density
      flux%surface_humidity = p%surface_humidity
      ! A cooler skin acts as warmer, moister air would.
      call bulk_formulas(air, request, surface, last%wind, p%theta + last%felt, &
                         air%humidity + p%humidity_slope*last%felt, heat_capacity, &
                         p%latent_heat, flux)
      flux%surface_humidity = p%surface_humidity - p%humidity_slope*last%felt
      flux%friction_velocity = last%u_star
      flux%inverse_length = last%inverse_length
      flux%skin_temperature = air%sst - last%depression
      if (request%rain) flux%rain_heat = rain_heat_flux(air, p, last%depression)
      if (request%reference) then
         call shift_to_reference(air, psi, root*air%wind/von_karman, last%t_star/von_karman, &
                                 last%q_star/von_karman, p%gravity/air_heat_capacity, flux)
      end if
   end subroutine solve

   !> The result of ten passes; a point stops sooner once further passes would not matter.
   !> Points whose first guess of z/L exceeds 50 keep the scales of the first pass, and are flagged.
   pure subroutine iterate(psi, air, request, p, last, flag)
      procedure(psi_i) :: psi
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(properties_t), intent(in) :: p
      type(pass_t), intent(out) :: last
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: tolerance = 1.0e-4_wp  !! [1]
      real(wp) :: wave_height(nb)  !! [m]
      real(wp) :: change(nb)       !! Relative, or of the skin [1 or K]
      type(skin_properties_t) :: skin
      type(pass_t) :: first, next
      type(progress_t) :: progress, decoupled
      integer :: pass

      call first_guess(psi, air, request, p, last, wave_height, decoupled)
      if (request%cool_skin) call set_skin_properties(air, p, skin)
      call start(progress)
      do pass = 1, merge(6, 10, request%hurried)
         call one_pass(psi, air, p, wave_height, pass == 1, last, next)
         if (request%cool_skin) then
            call update_skin(air, p, skin, next%u_star, next%t_star, next%q_star, next%depression, &
                             next%thickness)
            next%margin = min(next%margin, greatest_depression - abs(next%depression))
         end if
         if (pass == 1) then
            first = next
            last = next
            cycle
         end if
         change = (abs(next%u_star - last%u_star)*next%wind*next%heat &
                   + abs(next%wind - last%wind)*next%u_star*next%heat &
                   + abs(next%heat - last%heat)*next%u_star*next%wind) &
                  /(next%u_star*next%wind*next%heat) + abs(next%depression - last%depression)
         call keep(progress, last, next)
         call freeze(progress, change, tolerance)
         if (finished(progress)) exit
      end do
      if (request%hurried) call flag_unfinished(progress, flag)
      if (finished(decoupled)) return
      call flag_unfinished(decoupled, flag)
      first%wind = last%wind
      call keep(decoupled, last, first)
   end subroutine iterate

   !> From a bulk Richardson number (Grachev and Fairall 1997).
   pure subroutine first_guess(psi, air, request, p, guess, wave_height, decoupled)
      procedure(psi_i) :: psi
      type(air_t), intent(in) :: air
      type(request_t), intent(in) :: request
      type(properties_t), intent(in) :: p
      type(pass_t), intent(out) :: guess
      real(wp), intent(out) :: wave_height(nb)  !! [m]
      type(progress_t), intent(out) :: decoupled
      real(wp) :: u10(nb)  !! [m s-1]
      real(wp) :: z0(nb)   !! [m]
      real(wp), dimension(nb) :: log_z0, log_z0t  !! Over 10 m [1]
      real(wp) :: richardson, ratio, stable(nb), unstable  !! [1]
      type(sensor_psi_t) :: at
      integer :: i

      guess%wind = sqrt(air%wind**2 + 0.25_wp)
      guess%depression = merge(0.3_wp, 0.0_wp, request%cool_skin)*p%water
      guess%thickness = 0.001_wp
      u10 = guess%wind*log(1.0e5_wp)/(air%log_wind_height + log(1.0e5_wp))
      z0 = 0.011_wp*(0.035_wp*u10)**2/p%gravity + 0.11_wp*p%viscosity/(0.035_wp*u10)
      log_z0 = vlog(min(z0, 0.1_wp*air%wind_height, 9.0_wp)*(1/standard_height))
      log_z0t = (von_karman**2/0.00115_wp)/log_z0
      do i = 1, nb
         ratio = (air%log_wind_height(i) - log_z0(i))**2 &
                 /(air%log_temperature_height(i) - log_z0t(i))
         richardson = p%gravity(i)*air%wind_height(i)/(p%kelvin(i)*guess%wind(i)**2) &
                      *(p%theta(i) - air%sst(i) + guess%depression(i) &
                        + virtual_factor*p%kelvin(i)*(air%humidity(i) - p%surface_humidity(i)))
         stable(i) = (ratio + 3*richardson)*richardson
         unstable = ratio*richardson/(air%wind_height(i) - min(richardson, 0.0_wp) &
                                      *(0.004_wp*gustiness**3)*air%boundary_layer_height(i))
         guess%inverse_length(i) = merge(unstable, stable(i)/air%wind_height(i), richardson < 0)
      end do
      call start(decoupled)  ! NOAA's test holds for either sign of the Richardson number.
      call freeze(decoupled, max(stable, 0.0_wp), nearest(50.0_wp, 1.0_wp))
      call psi_at_sensors(air, psi, guess%inverse_length, .false., at)
      wave_height = air%wave_height
      if (p%version == version_3p0) then
         guess%charnock = charnock_2003(guess%wind)
      else
         guess%charnock = charnock_2013(u10)
         call coare_first_guess_psi(air%wind_height*guess%inverse_length, at%wind)
      end if
      if (p%version == version_3p6 .and. air%with_waves) wave_height = wave_height_3p6(air, u10)
      call set_scales(air, p, log_z0, log_z0t, at, guess)
   end subroutine first_guess

   pure subroutine one_pass(psi, air, p, wave_height, is_first, old, new)
      procedure(psi_i) :: psi
      type(air_t), intent(in) :: air
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: wave_height(nb)  !! [m]
      logical, intent(in) :: is_first
      type(pass_t), intent(in) :: old
      type(pass_t), intent(out) :: new
      real(wp) :: z0(nb)        !! [m]
      real(wp) :: log_z0(nb)    !! ln(z0/10 m) [1]
      real(wp) :: buoyancy(nb)  !! Its flux times the mixed depth [m3 s-3]
      real(wp) :: gust(nb)      !! [m s-1]
      type(sensor_psi_t) :: at

      new%inverse_length = von_karman*p%gravity*(old%t_star + virtual_factor*p%kelvin*old%q_star) &
                           /(p%kelvin*old%u_star**2)
      call psi_at_sensors(air, psi, new%inverse_length, .false., at)
      z0 = roughness(air, p, wave_height, old%u_star, old%charnock, is_first)
      log_z0 = vlog(z0*(1/standard_height))
      new%wind = old%wind
      new%depression = old%depression
      new%thickness = old%thickness
      call set_scales(air, p, log_z0, log_scalar_roughness(p, z0, old%u_star), at, new)
      new%margin = min(new%margin, z0 - smoothest, &
                       air%wind_height*0.1_wp*(1 - epsilon(1.0_wp)) - z0)

      buoyancy = new%t_star
      if (p%version == version_3p6) buoyancy = buoyancy*(1 + virtual_factor*air%humidity)
      buoyancy = -p%gravity*air%boundary_layer_height*new%u_star &
                 *(buoyancy/p%kelvin + virtual_factor*new%q_star)
      gust = vpow(max(buoyancy, tiny(1.0_wp)), 0.333_wp)
      new%wind = sqrt(air%wind**2 + max(merge(gustiness*gust, 0.2_wp, buoyancy > 0), 1.0e-3_wp)**2)
      new%charnock = old%charnock
      if (p%version == version_3p0) return
      new%charnock = charnock_2013(-log_z0*new%u_star*air%wind/(von_karman*new%wind))
   end subroutine one_pass

   !> The scales, from the wind and the skin's depression that are in `this`.
   pure subroutine set_scales(air, p, log_z0, log_z0t, psi, this)
      type(air_t), intent(in) :: air
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: log_z0(nb), log_z0t(nb)  !! Over 10 m [1]
      type(sensor_psi_t), intent(in) :: psi
      type(pass_t), intent(inout) :: this
      real(wp) :: for_wind, for_heat, for_moisture, all_three  !! Resistances [1]
      integer :: i

      do i = 1, nb
         for_wind = max(air%log_wind_height(i) - log_z0(i) - psi%wind(i), least_resistance)
         for_heat = max(air%log_temperature_height(i) - log_z0t(i) - psi%temperature(i), &
                        least_resistance)
         for_moisture = max(air%log_humidity_height(i) - log_z0t(i) - psi%humidity(i), &
                            least_resistance)
         this%margin(i) = min(for_wind, for_heat, for_moisture) - least_resistance
         all_three = von_karman/(for_wind*for_heat*for_moisture)
         this%u_star(i) = this%wind(i)*(all_three*for_heat*for_moisture)
         this%heat(i) = all_three*for_wind*for_moisture
         this%moisture(i) = all_three*for_wind*for_heat
         this%felt(i) = this%depression(i)
         this%t_star(i) = this%heat(i)*(p%theta(i) + this%felt(i) - air%sst(i))
         this%q_star(i) = this%moisture(i)*(air%humidity(i) + p%humidity_slope(i)*this%felt(i) &
                                            - p%surface_humidity(i))
      end do
   end subroutine set_scales

   pure subroutine keep(progress, kept, new)
      type(progress_t), intent(in) :: progress
      type(pass_t), intent(inout) :: kept
      type(pass_t), intent(in) :: new

      call advance(progress, kept%wind, new%wind)
      call advance(progress, kept%u_star, new%u_star)
      call advance(progress, kept%t_star, new%t_star)
      call advance(progress, kept%q_star, new%q_star)
      call advance(progress, kept%heat, new%heat)
      call advance(progress, kept%moisture, new%moisture)
      call advance(progress, kept%inverse_length, new%inverse_length)
      call advance(progress, kept%felt, new%felt)
      call advance(progress, kept%depression, new%depression)
      call advance(progress, kept%thickness, new%thickness)
      call advance(progress, kept%charnock, new%charnock)
      call advance(progress, kept%margin, new%margin)
   end subroutine keep

   pure subroutine psi_2003(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call coare_psi(zeta, .true., momentum, heat)
   end subroutine psi_2003

   pure subroutine psi_2013(zeta, momentum, heat)
      real(wp), intent(in) :: zeta(nb)                           !! [1]
      real(wp), intent(out), optional :: momentum(nb), heat(nb)  !! [1]

      call coare_psi(zeta, .false., momentum, heat)
   end subroutine psi_2013
end module bulkflux_coare
