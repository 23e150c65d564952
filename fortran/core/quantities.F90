!> Every input and output of the kernel, in SI with temperatures in degC and pressures in hPa.
!> `make generate` writes this file from python/bulkflux/_base/quantities.py.
module bulkflux_quantities
   use, intrinsic :: iso_fortran_env, only: dp => real64
   implicit none
   private

   integer, parameter, public :: name_length = 32
   integer, parameter, public :: n_inputs = 60
   integer, parameter, public :: n_outputs = 57

   type, public :: input_t
      real(dp) :: lowest, highest  !! The possible range [the input's unit]
      real(dp) :: typical          !! Stands in at bad points [the input's unit]
      logical :: has_default       !! The typical value also serves when none is given
      logical :: never_negative    !! Negative values within the range become zero, flagged
   end type input_t

   !> A value in this unit, times the scale, plus the offset, is in the kernel's unit.
   type, public :: unit_t
      integer :: kind
      character(len=16) :: name
      real(dp) :: scale, offset  !! [the kernel's unit]
      logical :: usual           !! It gets mistaken for others of its kind
   end type unit_t

   integer, parameter, public :: &
      in_mask = 1, in_wind_speed = 2, in_neutral_wind_speed = 3, in_wind_u = 4, in_wind_v = 5, &
      in_wind_from_direction = 6, in_current_u = 7, in_current_v = 8, in_air_temperature = 9, &
      in_potential_temperature = 10, in_sst = 11, in_specific_humidity = 12, &
      in_relative_humidity = 13, in_dew_point = 14, in_vapor_pressure = 15, &
      in_wet_bulb_temperature = 16, in_pressure = 17, in_wind_height = 18, &
      in_temperature_height = 19, in_humidity_height = 20, in_reference_height = 21, &
      in_reference_wind_height = 22, in_given_air_density = 23, &
      in_given_surface_specific_humidity = 24, in_shortwave_down = 25, &
      in_daily_mean_shortwave = 26, in_cloud_fraction = 27, in_longwave_down = 28, in_albedo = 29, &
      in_latitude = 30, in_salinity = 31, in_precipitation = 32, in_snowfall = 33, &
      in_roughness_length_cap = 34, in_boundary_layer_height = 35, in_wave_phase_speed = 36, &
      in_wave_height = 37, in_stress_u = 38, in_stress_v = 39, in_shortwave_net = 40, &
      in_longwave_net = 41, in_sst_observed = 42, in_runoff = 43, in_calving = 44, &
      in_salinity_observed = 45, in_piston_velocity = 46, in_cell_area = 47, &
      in_freshwater_mean = 48, in_ice_fraction = 49, in_ice_heat_flux = 50, &
      in_ice_freshwater_flux = 51, in_layer_thickness = 52, in_initial_layer_thickness = 53, &
      in_sst_restoring_time = 54, in_salinity_restoring_time = 55, in_time_of_day = 56, &
      in_day_of_year = 57, in_step_length = 58, in_longitude = 59, in_sst_depth = 60
   integer, parameter, public :: &
      out_specific_humidity = 1, out_relative_humidity = 2, out_dew_point = 3, &
      out_vapor_pressure = 4, out_shortwave_down = 5, out_longwave_down = 6, out_albedo = 7, &
      out_flag = 8, out_stress = 9, out_stress_u = 10, out_stress_v = 11, out_longwave_net = 12, &
      out_sensible_heat_flux = 13, out_latent_heat_flux = 14, out_evaporation = 15, &
      out_drag_coefficient = 16, out_heat_coefficient = 17, out_moisture_coefficient = 18, &
      out_air_density = 19, out_surface_specific_humidity = 20, out_friction_velocity = 21, &
      out_obukhov_length = 22, out_sensible_heat_flux_derivative = 23, &
      out_latent_heat_flux_derivative = 24, out_skin_temperature = 25, out_reference_wind = 26, &
      out_neutral_wind = 27, out_reference_temperature = 28, out_reference_specific_humidity = 29, &
      out_bulk_wind = 30, out_wind_level_temperature = 31, out_wind_level_specific_humidity = 32, &
      out_wind_level_heat_coefficient = 33, out_wind_level_moisture_coefficient = 34, &
      out_air_heat_capacity = 35, out_specific_latent_heat = 36, out_temperature_scale = 37, &
      out_humidity_scale = 38, out_roughness_length = 39, out_neutral_drag_coefficient = 40, &
      out_neutral_heat_coefficient = 41, out_neutral_moisture_coefficient = 42, &
      out_saturation_vapor_pressure = 43, out_shortwave_flux = 44, out_longwave_flux = 45, &
      out_net_heat_flux = 46, out_freshwater_flux = 47, out_freshwater_heat_flux = 48, &
      out_temperature_tendency = 49, out_salinity_tendency = 50, out_thickness_tendency = 51, &
      out_rain_heat_flux = 52, out_snow_heat_flux = 53, out_solar_altitude = 54, &
      out_warm_layer_warming = 55, out_warm_layer_depth = 56, out_subskin_temperature = 57

   character(len=name_length), parameter, public :: input_names(*) = &
      [character(len=name_length) :: "mask", "wind_speed", "neutral_wind_speed", "wind_u", &
      "wind_v", "wind_from_direction", "current_u", "current_v", "air_temperature", &
      "potential_temperature", "sst", "specific_humidity", "relative_humidity", "dew_point", &
      "vapor_pressure", "wet_bulb_temperature", "pressure", "wind_height", "temperature_height", &
      "humidity_height", "reference_height", "reference_wind_height", "given_air_density", &
      "given_surface_specific_humidity", "shortwave_down", "daily_mean_shortwave", &
      "cloud_fraction", "longwave_down", "albedo", "latitude", "salinity", "precipitation", &
      "snowfall", "roughness_length_cap", "boundary_layer_height", "wave_phase_speed", &
      "wave_height", "stress_u", "stress_v", "shortwave_net", "longwave_net", "sst_observed", &
      "runoff", "calving", "salinity_observed", "piston_velocity", "cell_area", "freshwater_mean", &
      "ice_fraction", "ice_heat_flux", "ice_freshwater_flux", "layer_thickness", &
      "initial_layer_thickness", "sst_restoring_time", "salinity_restoring_time", "time_of_day", &
      "day_of_year", "step_length", "longitude", "sst_depth"]
   character(len=name_length), parameter, public :: output_names(*) = &
      [character(len=name_length) :: "specific_humidity", "relative_humidity", "dew_point", &
      "vapor_pressure", "shortwave_down", "longwave_down", "albedo", "flag", "stress", "stress_u", &
      "stress_v", "longwave_net", "sensible_heat_flux", "latent_heat_flux", "evaporation", &
      "drag_coefficient", "heat_coefficient", "moisture_coefficient", "air_density", &
      "surface_specific_humidity", "friction_velocity", "obukhov_length", &
      "sensible_heat_flux_derivative", "latent_heat_flux_derivative", "skin_temperature", &
      "reference_wind", "neutral_wind", "reference_temperature", "reference_specific_humidity", &
      "bulk_wind", "wind_level_temperature", "wind_level_specific_humidity", &
      "wind_level_heat_coefficient", "wind_level_moisture_coefficient", "air_heat_capacity", &
      "specific_latent_heat", "temperature_scale", "humidity_scale", "roughness_length", &
      "neutral_drag_coefficient", "neutral_heat_coefficient", "neutral_moisture_coefficient", &
      "saturation_vapor_pressure", "shortwave_flux", "longwave_flux", "net_heat_flux", &
      "freshwater_flux", "freshwater_heat_flux", "temperature_tendency", "salinity_tendency", &
      "thickness_tendency", "rain_heat_flux", "snow_heat_flux", "solar_altitude", &
      "warm_layer_warming", "warm_layer_depth", "subskin_temperature"]

   type(input_t), parameter, public :: inputs(*) = &
      [input_t(0, 1, 1, .true., .false.), input_t(0, 120, 8, .false., .false.), &
      input_t(0, 120, 8, .false., .false.), input_t(-120, 120, 8, .false., .false.), &
      input_t(-120, 120, 0, .false., .false.), input_t(-360, 360, 0, .false., .false.), &
      input_t(-10, 10, 0, .false., .false.), input_t(-10, 10, 0, .false., .false.), &
      input_t(-90, 60, 18, .false., .false.), input_t(-90, 60, 18, .false., .false.), &
      input_t(-4, 45, 20, .false., .false.), &
      input_t(-0.001_dp, 0.06_dp, 0.01_dp, .false., .true.), &
      input_t(1.5_dp, 110, 75, .false., .false.), input_t(-90, 60, 13, .false., .false.), &
      input_t(0, 200, 15, .false., .false.), input_t(-90, 60, 15, .false., .false.), &
      input_t(500, 1200, 1013.25_dp, .true., .false.), input_t(0.2_dp, 100, 10, .true., .false.), &
      input_t(0.2_dp, 100, 10, .true., .false.), input_t(0.2_dp, 100, 10, .true., .false.), &
      input_t(0.2_dp, 100, 10, .true., .false.), input_t(0.2_dp, 100, 10, .false., .false.), &
      input_t(0.5_dp, 2.5_dp, 1.2_dp, .false., .false.), &
      input_t(0, 0.15_dp, 0.014_dp, .false., .false.), input_t(-30, 2000, 150, .false., .true.), &
      input_t(-30, 700, 150, .false., .true.), input_t(-0.001_dp, 1, 0.5_dp, .false., .true.), &
      input_t(0, 800, 370, .false., .false.), input_t(0, 1, 0.055_dp, .true., .false.), &
      input_t(-90, 90, 45, .true., .false.), input_t(0, 60, 35, .true., .false.), &
      input_t(-0.0001_dp, 0.1_dp, 3e-05_dp, .false., .true.), &
      input_t(-0.0001_dp, 0.1_dp, 0, .false., .true.), &
      input_t(0.0001_dp, 1, 0.001_dp, .true., .false.), input_t(5, 6000, 600, .true., .false.), &
      input_t(0, 60, 0, .false., .false.), input_t(0, 40, 0, .false., .false.), &
      input_t(-100, 100, 0.1_dp, .false., .false.), input_t(-100, 100, 0.1_dp, .false., .false.), &
      input_t(-30, 2000, 150, .false., .true.), input_t(-600, 300, -50, .false., .false.), &
      input_t(-4, 45, 20, .false., .false.), input_t(-1, 100, 0, .true., .false.), &
      input_t(-0.0001_dp, 100, 0, .false., .true.), input_t(0, 60, 35, .false., .false.), &
      input_t(0, 0.001_dp, 5.787037037037037e-06_dp, .true., .false.), &
      input_t(0, 1000000000000000.0_dp, 1, .false., .false.), &
      input_t(-100, 100, 0, .true., .false.), input_t(-0.001_dp, 1, 0, .true., .true.), &
      input_t(-5000, 5000, 0, .true., .false.), input_t(-1, 1, 0, .true., .false.), &
      input_t(0.001_dp, 11000, 5, .true., .false.), input_t(0.001_dp, 11000, 5, .true., .false.), &
      input_t(600, 1e+30_dp, 864000, .true., .false.), &
      input_t(600, 1e+30_dp, 864000, .true., .false.), input_t(0, 86400, 0, .false., .false.), &
      input_t(1, 367, 80, .false., .false.), input_t(1, 86400, 3600, .false., .false.), &
      input_t(-360, 720, 0, .false., .false.), input_t(0, 100, 1, .false., .false.)]

   !> The value of each quantity's CGS unit [the quantity's unit]
   real(dp), parameter, public :: input_cgs(*) = &
      [real(dp) :: 1, 0.01_dp, 0.01_dp, 0.01_dp, 0.01_dp, 1, 0.01_dp, 0.01_dp, 1, 1, 1, 1, 1, 1, &
      1, 1, 1, 0.01_dp, 0.01_dp, 0.01_dp, 0.01_dp, 0.01_dp, 1000, 1, 0.001_dp, 0.001_dp, 1, &
      0.001_dp, 1, 1, 1, 10, 10, 0.01_dp, 0.01_dp, 0.01_dp, 0.01_dp, 0.1_dp, 0.1_dp, 0.001_dp, &
      0.001_dp, 1, 10, 10, 1, 0.01_dp, 0.0001_dp, 10, 1, 0.001_dp, 10, 0.01_dp, 0.01_dp, 1, 1, 1, &
      1, 1, 1, 0.01_dp]
   real(dp), parameter, public :: output_cgs(*) = &
      [real(dp) :: 1, 1, 1, 1, 0.001_dp, 0.001_dp, 1, 1, 0.1_dp, 0.1_dp, 0.1_dp, 0.001_dp, &
      0.001_dp, 0.001_dp, 10, 1, 1, 1, 1000, 1, 0.01_dp, 0.01_dp, 0.001_dp, 0.001_dp, 1, 0.01_dp, &
      0.01_dp, 1, 1, 0.01_dp, 1, 1, 1, 1, 0.0001_dp, 0.0001_dp, 1, 1, 0.01_dp, 1, 1, 1, 1, &
      0.001_dp, 0.001_dp, 0.001_dp, 10, 0.001_dp, 1, 1, 0.01_dp, 0.001_dp, 0.001_dp, 1, 1, &
      0.01_dp, 1]

   !> The kind of each quantity's unit, and the units of the inputs' kinds that messages name
   integer, parameter, public :: kind_temperature = 4
   integer, parameter, public :: kind_pressure = 7
   integer, parameter, public :: kind_fraction = 1
   integer, parameter, public :: input_kind(*) = &
      [integer :: 1, 2, 2, 2, 2, 3, 2, 2, 4, 4, 4, 5, 6, 4, 7, 4, 7, 8, 8, 8, 8, 8, 9, 5, 10, 10, &
      1, 10, 1, 3, 11, 12, 12, 8, 8, 2, 8, 13, 13, 10, 10, 4, 12, 12, 11, 2, 14, 12, 1, 10, 12, 8, &
      8, 15, 15, 15, 16, 15, 3, 8]
   integer, parameter, public :: output_kind(*) = &
      [integer :: 5, 6, 4, 7, 10, 10, 1, 1, 13, 13, 13, 10, 10, 10, 12, 1, 1, 1, 9, 5, 2, 8, 17, &
      17, 4, 2, 2, 4, 5, 2, 4, 5, 1, 1, 18, 19, 20, 5, 8, 1, 1, 1, 7, 10, 10, 10, 12, 10, 21, 22, &
      2, 10, 10, 3, 20, 8, 4]
   type(unit_t), parameter, public :: units(*) = &
      [unit_t(1, "1", 1, 0, .true.), unit_t(1, "%", 0.01_dp, 0, .true.), &
      unit_t(2, "m s-1", 1, 0, .true.), unit_t(2, "cm s-1", 0.01_dp, 0, .true.), &
      unit_t(3, "degree", 1, 0, .false.), unit_t(4, "degC", 1, 0, .true.), &
      unit_t(4, "K", 1, -273.15_dp, .true.), &
      unit_t(4, "degF", 0.5555555555555556_dp, -17.77777777777778_dp, .true.), &
      unit_t(5, "kg kg-1", 1, 0, .true.), unit_t(5, "g g-1", 1, 0, .false.), &
      unit_t(5, "g kg-1", 0.001_dp, 0, .true.), unit_t(5, "1", 1, 0, .true.), &
      unit_t(6, "%", 1, 0, .true.), unit_t(6, "1", 100, 0, .true.), &
      unit_t(7, "hPa", 1, 0, .true.), unit_t(7, "Pa", 0.01_dp, 0, .true.), &
      unit_t(7, "kPa", 10, 0, .true.), unit_t(7, "inHg", 33.86389_dp, 0, .true.), &
      unit_t(7, "N m-2", 0.01_dp, 0, .true.), unit_t(7, "dyn cm-2", 0.001_dp, 0, .true.), &
      unit_t(8, "m", 1, 0, .true.), unit_t(8, "cm", 0.01_dp, 0, .true.), &
      unit_t(9, "kg m-3", 1, 0, .true.), unit_t(9, "g cm-3", 1000, 0, .true.), &
      unit_t(10, "W m-2", 1, 0, .true.), unit_t(10, "erg s-1 cm-2", 0.001_dp, 0, .true.), &
      unit_t(11, "1e-3", 1, 0, .false.), unit_t(11, "g kg-1", 1, 0, .true.), &
      unit_t(11, "1", 1, 0, .true.), unit_t(12, "kg m-2 s-1", 1, 0, .true.), &
      unit_t(12, "cm s-1", 10, 0, .true.), &
      unit_t(12, "mm day-1", 1.1574074074074073e-05_dp, 0, .true.), &
      unit_t(12, "mm h-1", 0.0002777777777777778_dp, 0, .true.), &
      unit_t(12, "m s-1", 1000, 0, .true.), unit_t(13, "N m-2", 1, 0, .true.), &
      unit_t(13, "dyn cm-2", 0.1_dp, 0, .true.), unit_t(13, "Pa", 1, 0, .true.), &
      unit_t(14, "m2", 1, 0, .false.), unit_t(14, "cm2", 0.0001_dp, 0, .false.), &
      unit_t(15, "s", 1, 0, .false.), unit_t(16, "1", 1, 0, .true.)]

   !> Pairs of inputs that are two forms of one thing
   integer, parameter, public :: alternatives(2, 17) = reshape([ &
      in_specific_humidity, in_relative_humidity, in_specific_humidity, in_dew_point, &
      in_specific_humidity, in_vapor_pressure, in_specific_humidity, in_wet_bulb_temperature, &
      in_relative_humidity, in_dew_point, in_relative_humidity, in_vapor_pressure, &
      in_relative_humidity, in_wet_bulb_temperature, in_dew_point, in_vapor_pressure, &
      in_dew_point, in_wet_bulb_temperature, in_vapor_pressure, in_wet_bulb_temperature, &
      in_air_temperature, in_potential_temperature, in_wind_u, in_wind_from_direction, &
      in_wind_speed, in_neutral_wind_speed, in_shortwave_down, in_shortwave_net, &
      in_shortwave_down, in_daily_mean_shortwave, in_shortwave_net, in_daily_mean_shortwave, &
      in_longwave_down, in_longwave_net], [2, 17])
end module bulkflux_quantities
