!> What a scheme receives and what it returns, for one block of points.
module bulkflux_types
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_similarity_parts, only: similarity_parts
   implicit none
   private

   !> The air and the sea beneath it. Every value is finite and within its possible range.
   type, public :: air_t
      real(wp) :: wind(nb)         !! Speed relative to the water [m s-1]
      real(wp) :: temperature(nb)  !! [degC]
      real(wp) :: humidity(nb)     !! Specific humidity [kg kg-1]
      real(wp) :: sst(nb)          !! [degC]
      real(wp) :: pressure(nb)     !! At sea level [hPa]
      !> Heights of the three sensors, and the height at which values are reported [m]
      real(wp), dimension(nb) :: wind_height, temperature_height, humidity_height, reference_height
      !> ln(height/10 m) of the three sensors [1]
      real(wp), dimension(nb) :: log_wind_height, log_temperature_height, log_humidity_height
      real(wp) :: shortwave_net(nb)  !! Sunlight that enters the water [W m-2]
      real(wp) :: longwave_down(nb)  !! [W m-2]
      real(wp) :: salinity(nb)       !! [1e-3]
      real(wp) :: precipitation(nb)  !! [kg m-2 s-1]
      real(wp) :: latitude(nb)       !! [degree]
      real(wp) :: boundary_layer_height(nb)  !! [m]
      real(wp) :: wave_phase_speed(nb)       !! 0 where not known [m s-1]
      real(wp) :: wave_height(nb)            !! 0 where not known [m]
      logical :: with_waves          !! A phase speed was given
      logical :: at_standard_height  !! Every sensor of the block is at 10 m
      logical :: one_height          !! At every point the three sensors share a height
      logical :: one_scalar_height   !! At every point temperature and humidity share a height
   end type air_t

   !> What a scheme is asked for, beyond the fluxes and their coefficients.
   type, public :: request_t
      logical :: scales = .false.       !! Friction velocity, Obukhov length, skin temperature
      logical :: derivatives = .false.
      logical :: reference = .false.    !! Values at the reference height
      logical :: rain = .false.
      logical :: cool_skin = .false.
      !> Stop iterating early, and flag the unfinished points. They will be asked for again.
      logical :: hurried = .false.
      type(similarity_parts) :: parts   !! With its roughness length in metres
   end type request_t

   type, public :: flux_t
      real(wp) :: stress(nb)       !! On the ocean [N m-2]
      real(wp) :: sensible(nb)     !! Sensible heat, positive into the ocean [W m-2]
      real(wp) :: latent(nb)       !! Latent heat, positive into the ocean [W m-2]
      real(wp) :: evaporation(nb)  !! Positive upward [kg m-2 s-1]
      real(wp), dimension(nb) :: drag_coefficient, heat_coefficient, moisture_coefficient  !! [1]
      real(wp) :: density(nb)           !! Of the air [kg m-3]
      real(wp) :: surface_humidity(nb)  !! [kg kg-1]
      real(wp) :: friction_velocity(nb)  !! [m s-1]
      real(wp) :: inverse_length(nb)     !! 1 over the Obukhov length [m-1]
      real(wp) :: skin_temperature(nb)   !! [degC]
      real(wp) :: rain_heat(nb)          !! Positive into the ocean [W m-2]
      !> By SST, with the coefficients held [W m-2 K-1]
      real(wp), dimension(nb) :: sensible_derivative, latent_derivative
      real(wp), dimension(nb) :: reference_wind, neutral_wind  !! [m s-1]
      real(wp) :: reference_temperature(nb)  !! [degC]
      real(wp) :: reference_humidity(nb)     !! [kg kg-1]
      integer(ip) :: flag(nb)  !! Schemes add bits to it
   end type flux_t
end module bulkflux_types
