!> Every input and output of the kernel, in SI with temperatures in degC and pressures in hPa.
!> `make generate` writes this file from python/bulkflux/_base/quantities.py.
module bulkflux_quantities
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none
   private

   integer, parameter, public :: name_length = 32
   integer, parameter, public :: n_inputs = 47
   integer, parameter, public :: n_outputs = 38

   type, public :: input_t
      real(dp) :: lowest, highest          !! The possible range [the input's unit]
      real(dp) :: typical                  !! Stands in at bad points [the input's unit]
      logical :: has_default = .false.     !! The typical value also serves when none is given
      logical :: never_negative = .false.  !! Negative values within the range become zero, flagged
   end type input_t

   integer, parameter, public :: &
      in_mask = 1, in_wind_speed = 2, in_wind_u = 3, in_wind_v = 4, in_wind_from_direction = 5, &
      in_current_u = 6, in_current_v = 7, in_air_temperature = 8, in_sst = 9, &
      in_specific_humidity = 10, in_relative_humidity = 11, in_dew_point = 12, &
      in_vapor_pressure = 13, in_pressure = 14, in_wind_height = 15, in_temperature_height = 16, &
      in_humidity_height = 17, in_reference_height = 18, in_shortwave_down = 19, &
      in_longwave_down = 20, in_albedo = 21, in_latitude = 22, in_salinity = 23, &
      in_precipitation = 24, in_boundary_layer_height = 25, in_wave_phase_speed = 26, &
      in_wave_height = 27, in_stress_u = 28, in_stress_v = 29, in_shortwave_net = 30, &
      in_longwave_net = 31, in_sst_observed = 32, in_runoff = 33, in_salinity_observed = 34, &
      in_piston_velocity = 35, in_cell_area = 36, in_freshwater_mean = 37, in_ice_fraction = 38, &
      in_ice_heat_flux = 39, in_ice_freshwater_flux = 40, in_layer_thickness = 41, &
      in_initial_layer_thickness = 42, in_sst_restoring_time = 43, &
      in_salinity_restoring_time = 44, in_time_of_day = 45, in_longitude = 46, in_sst_depth = 47
   integer, parameter, public :: &
      out_specific_humidity = 1, out_relative_humidity = 2, out_dew_point = 3, &
      out_vapor_pressure = 4, out_flag = 5, out_stress = 6, out_stress_u = 7, out_stress_v = 8, &
      out_sensible_heat_flux = 9, out_latent_heat_flux = 10, out_evaporation = 11, &
      out_drag_coefficient = 12, out_heat_coefficient = 13, out_moisture_coefficient = 14, &
      out_air_density = 15, out_surface_specific_humidity = 16, out_friction_velocity = 17, &
      out_obukhov_length = 18, out_sensible_heat_flux_derivative = 19, &
      out_latent_heat_flux_derivative = 20, out_skin_temperature = 21, out_reference_wind = 22, &
      out_neutral_wind = 23, out_reference_temperature = 24, out_reference_specific_humidity = 25, &
      out_saturation_vapor_pressure = 26, out_shortwave_flux = 27, out_longwave_flux = 28, &
      out_net_heat_flux = 29, out_freshwater_flux = 30, out_freshwater_heat_flux = 31, &
      out_temperature_tendency = 32, out_salinity_tendency = 33, out_thickness_tendency = 34, &
      out_rain_heat_flux = 35, out_warm_layer_warming = 36, out_warm_layer_depth = 37, &
      out_subskin_temperature = 38

   character(len=name_length), parameter, public :: input_names(*) = &
      [character(len=name_length) :: "mask", "wind_speed", "wind_u", "wind_v", &
      "wind_from_direction", "current_u", "current_v", "air_temperature", "sst", &
      "specific_humidity", "relative_humidity", "dew_point", "vapor_pressure", "pressure", &
      "wind_height", "temperature_height", "humidity_height", "reference_height", &
      "shortwave_down", "longwave_down", "albedo", "latitude", "salinity", "precipitation", &
      "boundary_layer_height", "wave_phase_speed", "wave_height", "stress_u", "stress_v", &
      "shortwave_net", "longwave_net", "sst_observed", "runoff", "salinity_observed", &
      "piston_velocity", "cell_area", "freshwater_mean", "ice_fraction", "ice_heat_flux", &
      "ice_freshwater_flux", "layer_thickness", "initial_layer_thickness", "sst_restoring_time", &
      "salinity_restoring_time", "time_of_day", "longitude", "sst_depth"]
   character(len=name_length), parameter, public :: output_names(*) = &
      [character(len=name_length) :: "specific_humidity", "relative_humidity", "dew_point", &
      "vapor_pressure", "flag", "stress", "stress_u", "stress_v", "sensible_heat_flux", &
      "latent_heat_flux", "evaporation", "drag_coefficient", "heat_coefficient", &
      "moisture_coefficient", "air_density", "surface_specific_humidity", "friction_velocity", &
      "obukhov_length", "sensible_heat_flux_derivative", "latent_heat_flux_derivative", &
      "skin_temperature", "reference_wind", "neutral_wind", "reference_temperature", &
      "reference_specific_humidity", "saturation_vapor_pressure", "shortwave_flux", &
      "longwave_flux", "net_heat_flux", "freshwater_flux", "freshwater_heat_flux", &
      "temperature_tendency", "salinity_tendency", "thickness_tendency", "rain_heat_flux", &
      "warm_layer_warming", "warm_layer_depth", "subskin_temperature"]

   type(input_t), parameter, public :: inputs(*) = &
      [input_t(0, 1, 1, .true., .false.), input_t(0, 120, 8, .false., .false.), &
      input_t(-120, 120, 8, .false., .false.), input_t(-120, 120, 0, .false., .false.), &
      input_t(-360, 360, 0, .false., .false.), input_t(-10, 10, 0, .false., .false.), &
      input_t(-10, 10, 0, .false., .false.), input_t(-90, 60, 18, .false., .false.), &
      input_t(-4, 45, 20, .false., .false.), &
      input_t(-0.001_dp, 0.06_dp, 0.01_dp, .false., .true.), &
      input_t(1.5_dp, 110, 75, .false., .false.), input_t(-90, 60, 13, .false., .false.), &
      input_t(0, 200, 15, .false., .false.), input_t(500, 1200, 1013.25_dp, .true., .false.), &
      input_t(0.2_dp, 100, 10, .true., .false.), input_t(0.2_dp, 100, 10, .true., .false.), &
      input_t(0.2_dp, 100, 10, .true., .false.), input_t(0.2_dp, 100, 10, .true., .false.), &
      input_t(-30, 2000, 150, .false., .true.), input_t(0, 800, 370, .false., .false.), &
      input_t(0, 1, 0.055_dp, .true., .false.), input_t(-90, 90, 45, .true., .false.), &
      input_t(0, 60, 35, .true., .false.), input_t(-0.0001_dp, 0.1_dp, 3e-05_dp, .false., .true.), &
      input_t(5, 6000, 600, .true., .false.), input_t(0, 60, 0, .false., .false.), &
      input_t(0, 40, 0, .false., .false.), input_t(-100, 100, 0.1_dp, .false., .false.), &
      input_t(-100, 100, 0.1_dp, .false., .false.), input_t(-30, 2000, 150, .false., .true.), &
      input_t(-600, 300, -50, .false., .false.), input_t(-4, 45, 20, .false., .false.), &
      input_t(-1, 100, 0, .true., .false.), input_t(0, 60, 35, .false., .false.), &
      input_t(0, 0.001_dp, 5.787037037037037e-06_dp, .true., .false.), &
      input_t(0, 1000000000000000.0_dp, 1, .false., .false.), &
      input_t(-100, 100, 0, .true., .false.), input_t(-0.001_dp, 1, 0, .true., .true.), &
      input_t(-5000, 5000, 0, .true., .false.), input_t(-1, 1, 0, .true., .false.), &
      input_t(0.001_dp, 11000, 5, .true., .false.), input_t(0.001_dp, 11000, 5, .true., .false.), &
      input_t(600, 1e+30_dp, 864000, .true., .false.), &
      input_t(600, 1e+30_dp, 864000, .true., .false.), input_t(0, 86400, 0, .false., .false.), &
      input_t(-360, 720, 0, .false., .false.), input_t(0, 100, 1, .false., .false.)]

   !> The value of each quantity's CGS unit [the quantity's unit]
   real(dp), parameter, public :: input_cgs(*) = &
      [real(dp) :: 1, 0.01_dp, 0.01_dp, 0.01_dp, 1, 0.01_dp, 0.01_dp, 1, 1, 1, 1, 1, 1, 1, &
      0.01_dp, 0.01_dp, 0.01_dp, 0.01_dp, 0.001_dp, 0.001_dp, 1, 1, 1, 10, 0.01_dp, 0.01_dp, &
      0.01_dp, 0.1_dp, 0.1_dp, 0.001_dp, 0.001_dp, 1, 10, 1, 0.01_dp, 0.0001_dp, 10, 1, 0.001_dp, &
      10, 0.01_dp, 0.01_dp, 1, 1, 1, 1, 0.01_dp]
   real(dp), parameter, public :: output_cgs(*) = &
      [real(dp) :: 1, 1, 1, 1, 1, 0.1_dp, 0.1_dp, 0.1_dp, 0.001_dp, 0.001_dp, 10, 1, 1, 1, 1000, &
      1, 0.01_dp, 0.01_dp, 0.001_dp, 0.001_dp, 1, 0.01_dp, 0.01_dp, 1, 1, 1, 0.001_dp, 0.001_dp, &
      0.001_dp, 10, 0.001_dp, 1, 1, 0.01_dp, 0.001_dp, 1, 0.01_dp, 1]

   !> Pairs of inputs that are two forms of one thing
   integer, parameter, public :: alternatives(2, 9) = reshape([ &
      in_specific_humidity, in_relative_humidity, in_specific_humidity, in_dew_point, &
      in_specific_humidity, in_vapor_pressure, in_relative_humidity, in_dew_point, &
      in_relative_humidity, in_vapor_pressure, in_dew_point, in_vapor_pressure, &
      in_wind_u, in_wind_from_direction, in_shortwave_down, in_shortwave_net, &
      in_longwave_down, in_longwave_net], [2, 9])
end module bulkflux_quantities
