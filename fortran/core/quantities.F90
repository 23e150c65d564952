!> Every input and output of the kernel: its number, its name and, for inputs, its possible range.
!>
!> The kernel works in SI with temperatures in degC and pressures in hPa. Python reads this table,
!> so the ranges and defaults are the same from every language.
module bulkflux_quantities
   use, intrinsic :: iso_fortran_env, only: int64, real64
   implicit none
   private
   public :: has, set_of

   integer, parameter, public :: name_length = 32

   !> SI value of one CGS unit: of length or speed [m], stress [N m-2], heat flux [W m-2],
   !> water flux [kg m-2 s-1] and density [kg m-3]
   real(real64), parameter :: cm = 1.0e-2_real64, dyn = 0.1_real64, erg = 1.0e-3_real64, &
                              cm_of_water = 10, gram = 1000
   real(real64), parameter :: day = 86400  !! [s]

   type, public :: input_t
      character(len=name_length) :: name
      real(real64) :: lowest, highest  !! The possible range [the input's unit]
      real(real64) :: typical          !! Stands in at bad points [the input's unit]
      logical :: has_default = .false.  !! The typical value also serves when none is given
      logical :: never_negative = .false.  !! Possible negative values become zero, flagged
      real(real64) :: cgs = 1          !! Value of its CGS unit [the input's unit]
   end type input_t

   type, public :: output_t
      character(len=name_length) :: name
      real(real64) :: cgs = 1  !! Value of its CGS unit [the output's unit]
   end type output_t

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

   type(input_t), parameter, public :: inputs(*) = [ &
      input_t("mask", 0, 1, 1, has_default=.true.), &
      input_t("wind_speed", 0, 120, 8, cgs=cm), &
      input_t("wind_u", -120, 120, 8, cgs=cm), &
      input_t("wind_v", -120, 120, 0, cgs=cm), &
      input_t("wind_from_direction", -360, 360, 0), &
      input_t("current_u", -10, 10, 0, cgs=cm), &
      input_t("current_v", -10, 10, 0, cgs=cm), &
      input_t("air_temperature", -90, 60, 18), &
      input_t("sst", -4, 45, 20), &
      input_t("specific_humidity", -0.001_real64, 0.06_real64, 0.01_real64, &
              never_negative=.true.), &
      input_t("relative_humidity", 1.5_real64, 110, 75), &
      input_t("dew_point", -90, 60, 13), &
      input_t("vapor_pressure", 0, 200, 15), &
      input_t("pressure", 500, 1200, 1013.25_real64, has_default=.true.), &
      input_t("wind_height", 0.2_real64, 100, 10, has_default=.true., cgs=cm), &
      input_t("temperature_height", 0.2_real64, 100, 10, has_default=.true., cgs=cm), &
      input_t("humidity_height", 0.2_real64, 100, 10, has_default=.true., cgs=cm), &
      input_t("reference_height", 0.2_real64, 100, 10, has_default=.true., cgs=cm), &
      input_t("shortwave_down", -30, 2000, 150, never_negative=.true., cgs=erg), &
      input_t("longwave_down", 0, 800, 370, cgs=erg), &
      input_t("albedo", 0, 1, 0.055_real64, has_default=.true.), &
      input_t("latitude", -90, 90, 45, has_default=.true.), &
      input_t("salinity", 0, 60, 35, has_default=.true.), &
      input_t("precipitation", -1.0e-4_real64, 0.1_real64, 3.0e-5_real64, never_negative=.true., &
              cgs=cm_of_water), &
      input_t("boundary_layer_height", 5, 6000, 600, has_default=.true., cgs=cm), &
      input_t("wave_phase_speed", 0, 60, 0, cgs=cm), &
      input_t("wave_height", 0, 40, 0, cgs=cm), &
      input_t("stress_u", -100, 100, 0.1_real64, cgs=dyn), &
      input_t("stress_v", -100, 100, 0.1_real64, cgs=dyn), &
      input_t("shortwave_net", -30, 2000, 150, never_negative=.true., cgs=erg), &
      input_t("longwave_net", -600, 300, -50, cgs=erg), &
      input_t("sst_observed", -4, 45, 20), &
      input_t("runoff", -1, 100, 0, has_default=.true., cgs=cm_of_water), &
      input_t("salinity_observed", 0, 60, 35), &
      input_t("piston_velocity", 0, 0.001_real64, 0.5_real64/day, has_default=.true., cgs=cm), &
      input_t("cell_area", 0, 1.0e15_real64, 1, cgs=cm**2), &
      input_t("freshwater_mean", -100, 100, 0, has_default=.true., cgs=cm_of_water), &
      input_t("ice_fraction", -0.001_real64, 1, 0, has_default=.true., never_negative=.true.), &
      input_t("ice_heat_flux", -5000, 5000, 0, has_default=.true., cgs=erg), &
      input_t("ice_freshwater_flux", -1, 1, 0, has_default=.true., cgs=cm_of_water), &
      input_t("layer_thickness", 0.001_real64, 11000, 5, has_default=.true., cgs=cm), &
      input_t("initial_layer_thickness", 0.001_real64, 11000, 5, has_default=.true., cgs=cm), &
      input_t("sst_restoring_time", 600, 1.0e30_real64, 10*day, has_default=.true.), &
      input_t("salinity_restoring_time", 600, 1.0e30_real64, 10*day, has_default=.true.), &
      input_t("time_of_day", 0, day, 0), &
      input_t("longitude", -360, 720, 0), &
      input_t("sst_depth", 0, 100, 1, cgs=cm)]

   integer, parameter, public :: &
      out_flag = 1, out_stress = 2, out_stress_u = 3, out_stress_v = 4, &
      out_sensible_heat_flux = 5, out_latent_heat_flux = 6, out_evaporation = 7, &
      out_drag_coefficient = 8, out_heat_coefficient = 9, out_moisture_coefficient = 10, &
      out_air_density = 11, out_surface_specific_humidity = 12, out_friction_velocity = 13, &
      out_obukhov_length = 14, out_sensible_heat_flux_derivative = 15, &
      out_latent_heat_flux_derivative = 16, out_skin_temperature = 17, out_reference_wind = 18, &
      out_neutral_wind = 19, out_reference_temperature = 20, &
      out_reference_specific_humidity = 21, out_specific_humidity = 22, &
      out_relative_humidity = 23, out_dew_point = 24, out_vapor_pressure = 25, &
      out_saturation_vapor_pressure = 26, out_shortwave_flux = 27, out_longwave_flux = 28, &
      out_net_heat_flux = 29, out_freshwater_flux = 30, out_freshwater_heat_flux = 31, &
      out_temperature_tendency = 32, out_salinity_tendency = 33, out_thickness_tendency = 34, &
      out_rain_heat_flux = 35, out_warm_layer_warming = 36, out_warm_layer_depth = 37, &
      out_subskin_temperature = 38

   type(output_t), parameter, public :: outputs(*) = [ &
      output_t("flag"), &
      output_t("stress", dyn), &
      output_t("stress_u", dyn), &
      output_t("stress_v", dyn), &
      output_t("sensible_heat_flux", erg), &
      output_t("latent_heat_flux", erg), &
      output_t("evaporation", cm_of_water), &
      output_t("drag_coefficient"), &
      output_t("heat_coefficient"), &
      output_t("moisture_coefficient"), &
      output_t("air_density", gram), &
      output_t("surface_specific_humidity"), &
      output_t("friction_velocity", cm), &
      output_t("obukhov_length", cm), &
      output_t("sensible_heat_flux_derivative", erg), &
      output_t("latent_heat_flux_derivative", erg), &
      output_t("skin_temperature"), &
      output_t("reference_wind", cm), &
      output_t("neutral_wind", cm), &
      output_t("reference_temperature"), &
      output_t("reference_specific_humidity"), &
      output_t("specific_humidity"), &
      output_t("relative_humidity"), &
      output_t("dew_point"), &
      output_t("vapor_pressure"), &
      output_t("saturation_vapor_pressure"), &
      output_t("shortwave_flux", erg), &
      output_t("longwave_flux", erg), &
      output_t("net_heat_flux", erg), &
      output_t("freshwater_flux", cm_of_water), &
      output_t("freshwater_heat_flux", erg), &
      output_t("temperature_tendency"), &
      output_t("salinity_tendency"), &
      output_t("thickness_tendency", cm), &
      output_t("rain_heat_flux", erg), &
      output_t("warm_layer_warming"), &
      output_t("warm_layer_depth", cm), &
      output_t("subskin_temperature")]

   integer, parameter, public :: n_inputs = size(inputs), n_outputs = size(outputs)

   !> Sets of inputs or of outputs are integers with one bit for each member.
   integer, parameter, public :: set = int64

contains

   pure integer(set) function set_of(members)
      integer, intent(in) :: members(:)

      set_of = iany(shiftl(1_set, members))
   end function set_of

   !> Whether a set holds any of the members.
   pure logical function has(whole, members)
      integer(set), intent(in) :: whole
      integer, intent(in) :: members(:)

      has = iand(whole, set_of(members)) /= 0
   end function has
end module bulkflux_quantities
