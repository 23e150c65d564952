!> Constants common to the schemes. Those that belong to one publication stay with its scheme.
module bulkflux_constants
   use bulkflux_kinds, only: wp
   implicit none
   private

   real(wp), parameter, public :: pi = 4*atan(1.0_wp)          !! [1]
   real(wp), parameter, public :: von_karman = 0.4_wp          !! [1]
   real(wp), parameter, public :: standard_height = 10.0_wp    !! Height of the fits [m]
   real(wp), parameter, public :: standard_gravity = 9.81_wp   !! [m s-2]
   real(wp), parameter, public :: virtual_factor = 0.61_wp     !! T_v = T (1 + 0.61 q) [1]
   real(wp), parameter, public :: stefan_boltzmann = 5.67e-8_wp  !! [W m-2 K-4]
   real(wp), parameter, public :: sea_emissivity = 0.97_wp     !! [1]
   real(wp), parameter, public :: seconds_in_day = 86400.0_wp  !! [s]
   !> At 10 m. Few of the fluxes measured at sea, to which schemes are fitted, go beyond it [m s-1]
   real(wp), parameter, public :: strongest_fitted_wind = 25.0_wp
   real(wp), parameter, public :: ice_point = 273.15_wp        !! 0 degC [K]
   !> What the MRI.COM manual and COARE add to degrees Celsius in place of the ice point [K]
   real(wp), parameter, public :: celsius_offset_273p16 = 273.16_wp
end module bulkflux_constants
