!> COARE's roughness lengths, from the wind or from the waves.
module bulkflux_coare_roughness
   use bulkflux_coare_properties, only: properties_t, version_3p0, version_3p5
   use bulkflux_constants, only: pi
   use bulkflux_kinds, only: nb, wp
   use bulkflux_types, only: surface_state_t
   use bulkflux_vector_math, only: vlog_short, vpow
   implicit none
   private
   public :: charnock_2003, charnock_2013, log_scalar_roughness, roughness, wave_height_3p6

   !> Departure: Edson's negative Charnock parameter can make z0 negative in gusty calms [m]
   real(wp), parameter, public :: z0_min = 1.0e-8_wp

contains

   !> Fairall et al. (2003).
   pure function charnock_2003(wind) result(charnock)
      real(wp), intent(in) :: wind(nb)  !! [m s-1]
      real(wp) :: charnock(nb)          !! [1]

      charnock = 0.011_wp + (0.007_wp/8)*(min(max(wind, 10.0_wp), 18.0_wp) - 10)
   end function charnock_2003

   !> Edson et al. (2013), with the slope of their corrigendum.
   pure function charnock_2013(wind) result(charnock)
      real(wp), intent(in) :: wind(nb)  !! Neutral, at 10 m [m s-1]
      real(wp) :: charnock(nb)          !! [1]

      charnock = 0.0017_wp*min(wind, 19.0_wp) - 0.005_wp
   end function charnock_2013

   !> The wave height, which version 3.6 estimates where only the phase speed is given.
   pure function wave_height_3p6(state, u10) result(height)
      type(surface_state_t), intent(in) :: state
      real(wp), intent(in) :: u10(nb)  !! [m s-1]
      real(wp) :: height(nb)           !! [m]

      height = vpow(max(state%wave_phase_speed, 0.01_wp)/u10, 1.1_wp)
      height = max((0.02_wp*height - 0.0025_wp)*u10**2, 0.25_wp)
      height = merge(state%wave_height, height, state%wave_height > 0)
   end function wave_height_3p6

   !> Departure: z0 stops at a tenth of the wind's height, or low sensors in storms have no result.
   pure function roughness(state, p, wave_height, u_star, charnock, first_pass) result(z0)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: wave_height(nb)  !! 0 if not known [m]
      real(wp), intent(in) :: u_star(nb)       !! [m s-1]
      real(wp), intent(in) :: charnock(nb)     !! [1]
      logical, intent(in) :: first_pass
      real(wp) :: z0(nb)                       !! [m]

      z0 = (charnock*u_star**3 + 0.11_wp*p%viscosity*p%gravity)/(p%gravity*u_star)
      if (state%with_waves) then
         z0 = merge(from_waves(state, p, wave_height, u_star, first_pass), z0, &
                    state%wave_phase_speed > 0)
      end if
      z0 = min(max(merge(z0, 5.0e-4_wp, p%water > 0), z0_min), state%wind_height*0.1_wp)
   end function roughness

   pure function from_waves(state, p, height, u_star, first_pass) result(z0)
      type(surface_state_t), intent(in) :: state
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: height(nb)  !! 0 if not known [m]
      real(wp), intent(in) :: u_star(nb)  !! [m s-1]
      logical, intent(in) :: first_pass
      real(wp) :: z0(nb)                  !! [m]
      real(wp), dimension(nb) :: smooth, wavelength, from_speed, from_both  !! [m]
      real(wp) :: inverse_wave_age(nb)               !! u*/c [1]

      smooth = 0.11_wp*p%viscosity/u_star
      inverse_wave_age = u_star/max(state%wave_phase_speed, 0.01_wp)
      select case (p%version)
      case (version_3p0)  ! Oost et al. (2002); Taylor and Yelland (2001)
         wavelength = 2*pi*max(state%wave_phase_speed, 0.01_wp)**2/p%gravity
         from_speed = 50/(2*pi)*wavelength*vpow(inverse_wave_age, 4.5_wp) + smooth
         from_both = 1200*height*vpow(max(height, 1.0e-6_wp)/wavelength, 4.5_wp) + smooth
      case (version_3p5)  ! The second fit is of the whole z0, but the first pass adds to it.
         from_speed = 0.114_wp*vpow(inverse_wave_age, 0.622_wp)*u_star**2/p%gravity + smooth
         from_both = 0.091_wp*height*inverse_wave_age**2 + merge(1, 0, first_pass)*smooth
      case default
         from_both = 0.2_wp*height*vpow(inverse_wave_age, 2.2_wp) + smooth
         from_speed = from_both
      end select
      z0 = merge(from_both, from_speed, height > 0)
   end function from_waves

   !> ln(z0t/10 m), which serves heat and vapour.
   pure function log_scalar_roughness(p, z0, u_star) result(log_z0t)
      type(properties_t), intent(in) :: p
      real(wp), intent(in) :: z0(nb)      !! [m]
      real(wp), intent(in) :: u_star(nb)  !! [m s-1]
      real(wp) :: log_z0t(nb)             !! [1]

      log_z0t = vlog_short(z0*u_star/p%viscosity)
      if (p%version == version_3p0) then
         log_z0t = min(log(1.15e-5_wp), log(5.5e-6_wp) - 0.6_wp*log_z0t)
      else
         log_z0t = min(log(1.6e-5_wp), log(5.8e-6_wp) - 0.72_wp*log_z0t)
      end if
   end function log_scalar_roughness
end module bulkflux_coare_roughness
