!> Moist air: the relations that every scheme uses, each with constants of its own.
module bulkflux_moist_air
   use bulkflux_constants, only: celsius_offset_273p16, virtual_factor
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vlog
   implicit none
   private
   public :: air_density, air_viscosity, dew_point_from_vapor_pressure, gas_law, &
             humidity_from_vapor_pressure, latent_heat_of_vaporization, saturation_i, &
             vapor_pressure_from_humidity

   !> Specific heat of air in the MRI.COM manual (appendix A) and in COARE [J kg-1 K-1]
   real(wp), parameter, public :: air_heat_capacity = 1004.67_wp
   real(wp), parameter, public :: dry_gas_constant = 287.1_wp  !! Theirs too [J kg-1 K-1]
   real(wp), parameter, public :: latent_heat_at_zero = 2.501e6_wp  !! Of vaporization [J kg-1]
   real(wp), parameter, public :: latent_heat_fall = 2370.0_wp      !! [J kg-1 K-1]

   abstract interface
      !> Saturation vapour pressure over a plane surface of pure water or ice.
      pure function saturation_i(temperature, pressure) result(vapor_pressure)
         import :: nb, wp
         implicit none
         real(wp), intent(in) :: temperature(nb)  !! [degC]
         real(wp), intent(in) :: pressure(nb)     !! [hPa]
         real(wp) :: vapor_pressure(nb)           !! [hPa]
      end function saturation_i
   end interface

   !> The two constants of q = ratio e/(p - complement e), as a publication rounds them.
   type, public :: molar_ratio_t
      real(wp) :: ratio = 0.62197_wp     !! Molar mass of water over that of dry air [1]
      real(wp) :: complement = 0.378_wp  !! 1 - ratio [1]
   end type molar_ratio_t

contains

   !> MRI.COM manual, eq. 9.9.
   pure function humidity_from_vapor_pressure(molar, vapor_pressure, pressure) result(humidity)
      type(molar_ratio_t), intent(in) :: molar
      real(wp), intent(in) :: vapor_pressure(nb), pressure(nb)  !! [hPa]
      real(wp) :: humidity(nb)                                  !! [kg kg-1]

      humidity = molar%ratio*vapor_pressure/(pressure - molar%complement*vapor_pressure)
   end function humidity_from_vapor_pressure

   pure function vapor_pressure_from_humidity(molar, humidity, pressure) result(vapor_pressure)
      type(molar_ratio_t), intent(in) :: molar
      real(wp), intent(in) :: humidity(nb)  !! [kg kg-1]
      real(wp), intent(in) :: pressure(nb)  !! [hPa]
      real(wp) :: vapor_pressure(nb)        !! [hPa]

      vapor_pressure = humidity*pressure/(molar%ratio + molar%complement*humidity)
   end function vapor_pressure_from_humidity

   !> Invert a saturation formula. ln(e) is almost linear in 1/T, with the slope of the
   !> Clausius-Clapeyron law, so each pass at that slope gains about a digit.
   pure function dew_point_from_vapor_pressure(saturation, vapor_pressure, pressure) result(t)
      procedure(saturation_i) :: saturation
      real(wp), intent(in) :: vapor_pressure(nb), pressure(nb)  !! Positive [hPa]
      real(wp) :: t(nb)                                         !! [degC]
      real(wp), parameter :: slope = 5700.0_wp                  !! -d ln(e)/d(1/T) [K]
      integer, parameter :: passes = 20
      integer :: pass

      t = 0
      do pass = 1, passes
         t = 1/(1/(t + celsius_offset_273p16) &
                + vlog(saturation(t, pressure)/vapor_pressure)/slope) - celsius_offset_273p16
      end do
   end function dew_point_from_vapor_pressure

   !> MRI.COM manual, eq. 9.12; COARE has the same.
   pure function air_density(temperature, humidity, pressure) result(density)
      real(wp), intent(in) :: temperature(nb)  !! [degC]
      real(wp), intent(in) :: humidity(nb)     !! [kg kg-1]
      real(wp), intent(in) :: pressure(nb)     !! [hPa]
      real(wp) :: density(nb)                  !! [kg m-3]

      density = gas_law(dry_gas_constant, virtual_factor, temperature + celsius_offset_273p16, &
         humidity, pressure)
   end function air_density

   pure function gas_law(gas_constant, virtual, kelvin, humidity, pressure) result(density)
      real(wp), intent(in) :: gas_constant  !! Of dry air [J kg-1 K-1]
      real(wp), intent(in) :: virtual       !! T_v = T (1 + virtual q) [1]
      real(wp), intent(in) :: kelvin(nb)    !! [K]
      real(wp), intent(in) :: humidity(nb)  !! [kg kg-1]
      real(wp), intent(in) :: pressure(nb)  !! [hPa]
      real(wp) :: density(nb)               !! [kg m-3]

      density = 100*pressure/(gas_constant*kelvin*(1 + virtual*humidity))
   end function gas_law

   !> Kinematic, as in COARE.
   pure function air_viscosity(t) result(viscosity)
      real(wp), intent(in) :: t(nb)  !! [degC]
      real(wp) :: viscosity(nb)      !! [m2 s-1]

      viscosity = 1.326e-5_wp*(1 + t*(6.542e-3_wp + t*(8.301e-6_wp - 4.84e-9_wp*t)))
   end function air_viscosity

   !> MRI.COM manual, eq. 9.11; COARE and AeroBulk have the same.
   pure function latent_heat_of_vaporization(sst) result(latent_heat)
      real(wp), intent(in) :: sst(nb)  !! [degC]
      real(wp) :: latent_heat(nb)      !! [J kg-1]

      latent_heat = latent_heat_at_zero - latent_heat_fall*sst
   end function latent_heat_of_vaporization
end module bulkflux_moist_air
