!> Kondo (1975). "A.n" are the equations of its Japanese original, Kondo (1973), section 10;
!> "9.n" are those of the MRI.COM manual.
module bulkflux_kondo
   use bulkflux_bulk_formulas, only: with_salt
   use bulkflux_constants, only: von_karman
   use bulkflux_flags, only: clamp, flag_clamped, flag_extrapolated, flag_outside
   use bulkflux_iteration, only: all_converged, convergence_t, flag_unconverged, list_negative, &
      mark_converged, start_iteration, update
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_moist_air, only: humidity_from_vapor_pressure, molar_ratio_t
   use bulkflux_neutral_profile, only: fluxes_from_10_m_coefficients, height_factor, &
      keep_as_neutral, neutral_wind_from_stress, profile_t, set_profile
   use bulkflux_saturation, only: tetens_saturation
   use bulkflux_types, only: flux_t, request_t, scheme_t, surface_state_t
   use bulkflux_vector_math, only: vexp_short
   implicit none
   private
   public :: kondo, kondo_surface, neutral_coefficients

   real(wp), parameter, public :: kondo_density = 1.205_wp  !! Of the air [kg m-3]

   !> The five bands of the 10 m wind; each includes its lower edge [m s-1]
   real(wp), parameter :: edge(6) = [0.3_wp, 2.2_wp, 5.0_wp, 8.0_wp, 25.0_wp, 50.0_wp]

   !> 10^3 C_D is b u^p in the first band (A.1), and a + b u in the rest (A.2 to A.5).
   !> Departure: A.2 prints the slope as 0.085; 0.0858 joins the neighbouring bands.
   real(wp), parameter :: p = -0.15_wp, a(2:5) = [0.771_wp, 0.867_wp, 1.2_wp, 0.0_wp]  !! [1]
   real(wp), parameter :: b(5) = [1.08_wp, 0.0858_wp, 0.0667_wp, 0.025_wp, 0.073_wp]   !! [s m-1]

contains

   pure type(scheme_t) function kondo()
      kondo = scheme_t("kondo", exchange, tetens_saturation)
   end function kondo

   pure subroutine exchange(state, request, flux)
      type(surface_state_t), intent(in) :: state
      type(request_t), intent(in) :: request
      type(flux_t), intent(inout) :: flux
      real(wp) :: wind(nb)        !! Within the range of the fits [m s-1]
      real(wp) :: difference(nb)  !! Sea minus air temperature, as A.12 weighs it [K]
      type(profile_t) :: profile

      call clamp(state%wind, edge(1), edge(6), wind, flux%flag)
      difference = state%sst - state%air_temperature
      if (state%wind_at_10_m) then
         call neutral_coefficients(wind, flux)
      else
         call neutral_at_other_heights(state, wind, flux)
      end if
      if (request%reference .or. .not. state%at_standard_height) then
         call set_profile(state, flux, profile)
      end if
      if (.not. state%at_standard_height) then
         call weigh_by_height(state, profile, difference, flux%flag)
      end if
      if (request%for_host) call keep_as_neutral(flux)
      call apply_stability(wind, difference, flux)
      flux%density = kondo_density
      call fluxes_from_10_m_coefficients(state, request, kondo_surface, max(state%wind, edge(1)), &
                                         profile, flux)
      if (request%neutral_wind) then
         call neutral_wind_from_stress(state, request, in_neutral_air, edge(1), profile, flux)
      end if
      if (request%scales) then  ! No fluxes imply no length, but such air is anything but neutral.
         flux%inverse_length = merge(flux%inverse_length, 1.0e3_wp, flux%drag_coefficient > 0)
      end if
   end subroutine exchange

   pure subroutine in_neutral_air(request, wind, difference, flux)
      type(request_t), intent(in) :: request
      real(wp), intent(in) :: wind(nb)        !! At 10 m [m s-1]
      real(wp), intent(in) :: difference(nb)  !! Not used [K]
      type(flux_t), intent(inout) :: flux

      associate (unused => request, also_unused => difference)  ! The interface asks for them.
      end associate
      call neutral_coefficients(min(max(wind, edge(1)), edge(6)), flux)
   end subroutine in_neutral_air

   !> A.1 to A.5, which are 9.19 and 9.20.
   pure subroutine neutral_coefficients(wind, flux)
      real(wp), intent(in) :: wind(nb)  !! At 10 m, within the range of the fits [m s-1]
      type(flux_t), intent(inout) :: flux
      !> As a and b, for C_H and C_E past the first band [1, s m-1]
      real(wp), parameter :: heat_a(2:5) = [0.927_wp, 1.15_wp, 1.17_wp, 1.652_wp], &
                             heat_b(2:5) = [0.0546_wp, 0.01_wp, 0.0075_wp, -0.017_wp], &
                             moisture_a(2:5) = [0.969_wp, 1.18_wp, 1.196_wp, 1.68_wp], &
                             moisture_b(2:5) = [0.0521_wp, 0.01_wp, 0.008_wp, -0.016_wp]
      real(wp) :: u      !! [m s-1]
      real(wp) :: log_u  !! [1]
      integer(ip) :: past_first(nb)  !! Negative in the first band
      integer :: count, place(nb), i, k

      do i = 1, nb
         u = wind(i)
         flux%drag_coefficient(i) = in_band(u, a, b(2:), 0.0_wp)
         flux%heat_coefficient(i) = in_band(u, heat_a, heat_b, -0.00045_wp)
         flux%moisture_coefficient(i) = in_band(u, moisture_a, moisture_b, -0.0004_wp)
         past_first(i) = transfer(u - edge(2), 1_ip)
      end do
      call list_negative(past_first, count, place)
      do k = 1, count  ! Few winds are in the first band, so its powers are taken one by one.
         i = place(k)
         log_u = log(wind(i))
         flux%drag_coefficient(i) = 1.0e-3_wp*b(1)*small_exp(p*log_u)
         flux%heat_coefficient(i) = 1.185e-3_wp*small_exp(-0.157_wp*log_u)
         flux%moisture_coefficient(i) = 1.23e-3_wp*small_exp(-0.16_wp*log_u)
      end do
   end subroutine neutral_coefficients

   !> 10^3 times the coefficient is a + b u, and in the fourth band c (u - 8)^2 more.
   pure real(wp) function in_band(u, a, b, c)  ! [1]
      real(wp), intent(in) :: u                  !! Past the first band [m s-1]
      real(wp), intent(in) :: a(2:5), b(2:5), c  !! [1, s m-1, s2 m-2]
      real(wp) :: line(2:5)                      !! [1]

      line = a/1000 + b/1000*u
      in_band = merge(line(3), line(2), u >= edge(3))
      in_band = merge(line(4) + c/1000*(u - 8)**2, in_band, u >= edge(4))
      in_band = merge(line(5), in_band, u >= edge(5))
   end function in_band

   !> exp(x) by its series, within 4e-14 for the |x| < 0.2 of the first band.
   elemental real(wp) function small_exp(x)  ! [1]
      real(wp), intent(in) :: x  !! [1]
      !> 1/n! [1]
      real(wp), parameter :: c(2:9) = 1/real([2, 6, 24, 120, 720, 5040, 40320, 362880], wp)

      small_exp = c(4) + c(5)*x
      if (precision(x) > 10) small_exp = small_exp + x**2*(c(6) + c(7)*x + x**2*(c(8) + c(9)*x))
      small_exp = 1 + x + x**2*(c(2) + c(3)*x + x**2*small_exp)
   end function small_exp

   !> Solve A.9 and A.10 for the 10 m wind, and set the neutral coefficients.
   !>
   !> The drag jumps slightly between bands, where Kondo's substitution can cycle. So the band is
   !> chosen first, by carrying the edges to the sensor, and Newton's method works within it.
   pure subroutine neutral_at_other_heights(state, wind, flux)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: wind(nb)  !! At the sensor [m s-1]
      type(flux_t), intent(inout) :: flux
      integer, parameter :: most_passes = 12
      real(wp), parameter :: tolerance = sqrt(epsilon(1.0_wp))  !! The error left is its square [1]
      !> sqrt(C_D)/k at each edge [1]
      real(wp), parameter :: edge_slope(6) = sqrt(1.0e-3_wp*[b(1)*edge(1)**p, &
         a + b(2:)*edge(2:5), a(5) + b(5)*edge(6)])/von_karman
      real(wp), dimension(nb) :: u10, new, lowest, highest  !! [m s-1]
      real(wp), dimension(nb) :: cd, rise, slope  !! C_D, u10 dC_D/du10, sqrt(C_D)/k [1]
      real(wp) :: gain(nb)  !! dC_D/du10 in the linear bands [s m-1]
      type(convergence_t) :: convergence
      integer :: band, pass, i

      do i = 1, nb
         lowest(i) = edge(1)
         highest(i) = nearest(edge(2), -1.0_wp)
         gain(i) = 0
         slope(i) = edge_slope(2)
         do band = 2, 5
            if (wind(i) >= edge(band)*(1 + edge_slope(band)*state%log_wind_height(i))) then
               lowest(i) = edge(band)
               highest(i) = merge(edge(6), nearest(edge(band + 1), -1.0_wp), band == 5)
               gain(i) = 1.0e-3_wp*b(band)
               slope(i) = edge_slope(band)
            end if
         end do
      end do
      u10 = min(max(wind/(1 + slope*state%log_wind_height), lowest), highest)
      call start_iteration(convergence)
      do pass = 1, most_passes
         call neutral_coefficients(u10, flux)
         cd = flux%drag_coefficient
         rise = gain*u10 + cd*merge(p, 0.0_wp, u10 < edge(2))
         slope = sqrt(cd)*(1/von_karman)
         new = u10 - (u10*(1 + slope*state%log_wind_height) - wind)*cd &
               /(cd + slope*state%log_wind_height*(cd + rise/2))
         new = min(max(new, lowest), highest)
         rise = new/u10 - 1
         call update(convergence, u10, new)
         call mark_converged(convergence, rise, tolerance)
         if (all_converged(convergence)) exit
      end do
      call flag_unconverged(convergence, flux%flag)
      call flag_outside(max(edge(1)*(1 + edge_slope(1)*state%log_wind_height) - wind, &
                        wind - edge(6)*(1 + edge_slope(6)*state%log_wind_height)), -huge(1.0_wp), &
                        0.0_wp, flag_clamped, flux%flag)
      call neutral_coefficients(u10, flux)
   end subroutine neutral_at_other_heights

   !> The height term of A.12, after carrying the difference to the wind's height.
   !> Departure: A.12 is singular at 100 m, so its height stops at 50 m.
   pure subroutine weigh_by_height(state, profile, difference, flag)
      type(surface_state_t), intent(in) :: state
      type(profile_t), intent(in) :: profile
      real(wp), intent(inout) :: difference(nb)  !! Sea minus air temperature [K]
      integer(ip), intent(inout) :: flag(nb)
      real(wp), parameter :: highest = 50.0_wp   !! [m]

      difference = difference*height_factor(profile%temperature_slope, state%log_wind_height) &
                   /(profile%temperature &
                     *(1 - min(state%log_wind_height, log(highest/10))*(1/log(10.0_wp)))**2)
      call flag_outside(state%wind_height, 0.0_wp, highest, flag_clamped, flag)
   end subroutine weigh_by_height

   !> A.11 to A.14, which are 9.21 to 9.24.
   pure subroutine apply_stability(wind, difference, flux)
      real(wp), intent(in) :: wind(nb)        !! [m s-1]
      real(wp), intent(in) :: difference(nb)  !! Sea minus air temperature [K]
      type(flux_t), intent(inout) :: flux
      real(wp), parameter :: decoupled = -3.3_wp  !! No exchange in air more stable than this [1]
      real(wp) :: s(nb), decay(nb), stable, root  !! [1]
      integer :: i

      ! S = S0 |S0|/(|S0| + 0.01) with S0 = difference/wind**2, in one division.
      s = difference*abs(difference)/(wind**2*(abs(difference) + 0.01_wp*wind**2))
      call flag_outside(s, decoupled, huge(1.0_wp), flag_extrapolated, flux%flag)
      decay = vexp_short(4.8_wp*min(max(s, decoupled), 0.0_wp))
      do i = 1, nb
         ! In unstable air `stable` is 1; in stable air `root` is 0.
         stable = (0.1_wp + 0.03_wp*min(s(i), 0.0_wp) + 0.9_wp*decay(i)) &
                  *merge(1.0_wp, 0.0_wp, s(i) >= decoupled)
         root = sqrt(max(s(i), 0.0_wp))
         flux%drag_coefficient(i) = flux%drag_coefficient(i)*(stable + 0.47_wp*root)
         flux%heat_coefficient(i) = flux%heat_coefficient(i)*(stable + 0.63_wp*root)
         flux%moisture_coefficient(i) = flux%moisture_coefficient(i)*(stable + 0.63_wp*root)
      end do
   end subroutine apply_stability

   !> 9.10, 9.17 and 9.18.
   pure subroutine kondo_surface(state, sst, humidity, latent_heat)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: sst(nb)           !! [degC]
      real(wp), intent(out) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(out) :: latent_heat(nb)  !! [J kg-1]

      humidity = humidity_from_vapor_pressure( &
         molar_ratio_t(), with_salt(state, 0.98_wp, tetens_saturation(sst, state%pressure)), &
         state%pressure)
      latent_heat = 4186*(594.9_wp - 0.5_wp*sst)
   end subroutine kondo_surface
end module bulkflux_kondo
