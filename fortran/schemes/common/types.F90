!> What a scheme is, what it receives and what it returns, for one block of points.
module bulkflux_types
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_kinds, only: ip, lk, nb, wp
   use bulkflux_moist_air, only: molar_ratio_t, saturation_i
   use bulkflux_quantities, only: n_inputs, n_outputs, name_length
   use bulkflux_warm_layer, only: layer_size, place_t
   implicit none
   private
   public :: exchange_i, lapse_rate_i, passes_for, warm_layer_i

   integer, parameter, public :: most_parameters = 8

   !> The air and the sea beneath it. Every value is finite and within its possible range.
   type, public :: surface_state_t
      real(wp) :: wind(nb)         !! Speed relative to the water [m s-1]
      real(wp) :: air_temperature(nb)  !! [degC]
      real(wp) :: humidity(nb)     !! Specific humidity [kg kg-1]
      real(wp) :: sst(nb)          !! [degC]
      real(wp) :: pressure(nb)     !! At sea level [hPa]
      real(wp), dimension(nb) :: wind_height, temperature_height, humidity_height  !! Sensors' [m]
      !> Where the temperature and humidity, and the wind, are reported. Set only on request [m]
      real(wp), dimension(nb) :: reference_height, reference_wind_height
      !> ln(height/10 m) of the three sensors [1]
      real(wp), dimension(nb) :: log_wind_height, log_temperature_height, log_humidity_height
      real(wp) :: shortwave_net(nb)  !! Sunlight that enters the water [W m-2]
      real(wp) :: longwave_down(nb)  !! [W m-2]
      real(wp) :: salinity(nb)       !! [1e-3]
      real(wp) :: precipitation(nb)  !! Rain and snow [kg m-2 s-1]
      real(wp) :: snowfall(nb)       !! [kg m-2 s-1]
      real(wp) :: ice_fraction(nb)   !! [1]
      real(wp) :: roughness_cap(nb)  !! [m]
      real(wp) :: latitude(nb)       !! [degree]
      real(wp) :: boundary_layer_height(nb)  !! [m]
      real(wp) :: wave_phase_speed(nb)       !! 0 where not known [m s-1]
      real(wp) :: wave_height(nb)            !! 0 where not known [m]
      real(wp) :: density(nb)                !! The host's own, of the air [kg m-3]
      real(wp) :: surface_humidity(nb)       !! The host's own, at the SST [kg kg-1]
      logical :: has_density, has_surface_humidity  !! Whether those two are set
      logical :: one_reference_height               !! The wind has no reference height of its own
      logical :: use_salinity        !! In place of a fixed allowance for salt
      logical :: with_waves          !! A phase speed was given
      logical :: at_standard_height  !! Every sensor of the block is at 10 m
      logical :: wind_at_10_m        !! Every anemometer of the block is
      logical :: one_height          !! At every point the three sensors share a height
      logical :: one_scalar_height   !! At every point temperature and humidity share a height
   end type surface_state_t

   !> What a scheme is asked for, beyond the fluxes and their coefficients.
   type, public :: request_t
      logical :: scales       !! Friction velocity, Obukhov length, skin temperature
      logical :: derivatives
      logical :: reference    !! Values at the reference height
      logical :: neutral_wind !! That one among them
      logical :: for_host     !! All of flux_t%host, and the scales
      logical :: rain
      logical :: cool_skin
      !> 1 or 2: stop early, and flag the unconverged points, which will come again. 0 is the last.
      integer :: attempt
      integer :: most_passes  !! Cuts the iteration short, to show what that does to a user's code
      real(real64) :: parameters(most_parameters)  !! The scheme's own [each its own]
   end type request_t

   !> What a host needs to rebuild the fluxes. bulk_formulas sets all but the neutral values, for
   !> coefficients that apply at the wind's height; other schemes then correct the ratios.
   type, public :: host_values_t
      real(wp) :: bulk_wind(nb)      !! With any floor or gusts [m s-1]
      real(wp) :: heat_capacity(nb)  !! Of the air [J kg-1 K-1]
      real(wp) :: latent_heat(nb)    !! [J kg-1]
      real(wp) :: temperature_difference(nb)  !! Air less surface, as C_H takes it [K]
      real(wp) :: humidity_difference(nb)     !! Air less surface, as C_E takes it [kg kg-1]
      !> The differences at the wind's height, over those two [1]
      real(wp), dimension(nb) :: heat_ratio, moisture_ratio
      real(wp), dimension(nb) :: neutral_drag, neutral_heat, neutral_moisture  !! At 10 m [1]
      real(wp) :: log_z0(nb)  !! ln(z0/10 m) [1]
   end type host_values_t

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
      type(host_values_t) :: host
      integer(ip) :: flag(nb)  !! Schemes add bits to it
   end type flux_t

   abstract interface
      !> Compute a block's fluxes, their coefficients, and whatever else is requested.
      pure subroutine exchange_i(state, request, flux)
         import :: surface_state_t, flux_t, request_t
         implicit none
         type(surface_state_t), intent(in) :: state
         type(request_t), intent(in) :: request
         type(flux_t), intent(inout) :: flux
      end subroutine exchange_i

      !> By how much the scheme's potential temperature exceeds the air's, for each metre of height.
      pure function lapse_rate_i(state) result(lapse_rate)
         import :: surface_state_t, nb, wp
         implicit none
         type(surface_state_t), intent(in) :: state
         real(wp) :: lapse_rate(nb)  !! [K m-1]
      end function lapse_rate_i

      !> Bring the warm layer to the time of the record in `state`, whose SST is as measured.
      pure subroutine warm_layer_i(state, flux, place, layer)
         import :: flux_t, layer_size, nb, place_t, surface_state_t, wp
         implicit none
         type(surface_state_t), intent(in) :: state
         type(flux_t), intent(in) :: flux  !! This record's, over the layer as it was
         type(place_t), intent(in) :: place
         real(wp), intent(inout) :: layer(nb, layer_size)  !! [each its own]
      end subroutine warm_layer_i
   end interface

   type, public :: scheme_t
      character(len=name_length) :: name = ""  !! Blank if there is no such scheme
      procedure(exchange_i), pointer, nopass :: exchange => null()
      procedure(saturation_i), pointer, nopass :: saturation => null()  !! Over pure water
      type(molar_ratio_t) :: molar = molar_ratio_t()
      !> The vapour pressure at a relative humidity of 100 %, where that is not over water
      procedure(saturation_i), pointer, nopass :: full_humidity => null()
      !> None if the scheme takes the air's temperature as potential
      procedure(lapse_rate_i), pointer, nopass :: lapse_rate => null()
      real(wp) :: pressure_drop = 0  !! From the sea to the hygrometer [hPa m-1]
      real(wp) :: fitted_wind = 0    !! At 10 m; stronger ones are flagged, unless it is 0 [m s-1]
      procedure(warm_layer_i), pointer, nopass :: warm_layer => null()
      !> Passed to `exchange` in its request, so that one routine can serve several schemes
      real(real64) :: parameters(most_parameters) = 0  !! [each its own]
      !> The inputs that it always uses, beyond wind, air, SST, pressure and heights
      logical(lk) :: further_inputs(n_inputs) = .false.
      !> The outputs that it sets beyond those of every scheme
      logical(lk) :: further_outputs(n_outputs) = .false.
      logical(lk) :: has_cool_skin = .false.    !! It heeds request%cool_skin
      !> Its warm layer starts anew each local day, and goes by the fluxes of the record before
      logical(lk) :: has_daily_layer = .false.
      logical(lk) :: has_rain_heat = .false.    !! It heeds request%rain
      logical(lk) :: has_waves = .false.        !! It uses the waves where they are given
      logical(lk) :: over_ice = .false.         !! The SST is that of ice
      logical(lk) :: pack_sea_points = .false.  !! Slow enough to gain from blocks without land
      integer :: early_attempts = 0  !! Those of few passes that it gains from; at most 2
   end type scheme_t

contains

   !> The passes that a scheme makes at most: in all, or at the first attempt. The second makes
   !> twice as many as the first.
   pure integer function passes_for(request, at_first, in_all) result(passes)
      type(request_t), intent(in) :: request
      integer, intent(in) :: at_first, in_all

      passes = merge(in_all, at_first*request%attempt, request%attempt == 0)
      passes = min(passes, in_all, request%most_passes)
   end function passes_for
end module bulkflux_types
