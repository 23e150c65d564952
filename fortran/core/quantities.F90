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
      in_humidity_height = 17, in_reference_height = 18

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
      input_t("reference_height", 0.2_real64, 100, 10, has_default=.true., cgs=cm)]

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
      out_saturation_vapor_pressure = 26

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
      output_t("saturation_vapor_pressure")]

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
