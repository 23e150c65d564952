!> The choices that a host makes once, for every call in SI.
module bulkflux_config
   use, intrinsic :: iso_fortran_env, only: real32, real64
   use bulkflux_arguments, only: call_t, entry_si, refuse, set_option, set_parts, start_call, &
      use_scheme
   use bulkflux_build_check, only: build_problem
   use bulkflux_job, only: n_options, opt_albedo_formula, opt_balance_freshwater, opt_clamp, &
      opt_cool_skin, opt_freshwater, opt_heat, opt_leave_land, opt_longwave_formula, opt_scheme, &
      opt_surface, opt_task, opt_use_salinity, opt_water_type, task_fluxes
   use bulkflux_parts, only: similarity_parts
   use bulkflux_plan_call, only: check_options
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_status, only: report, status_bad_build, status_bad_option, status_ok
   use bulkflux_text, only: lower_case
   use bulkflux_types, only: most_parameters, scheme_t
   implicit none
   private
   public :: air_sea_setup, start_configured_call

   !> It holds only numbers, so it may be copied and shared. Calls only read it.
   type, public :: air_sea_config
      private
      integer :: option(n_options) = 0  !! Without a scheme until a set-up succeeds
      logical :: kelvin = .false., pascals = .false., has_parameters = .false.
      real(real64) :: land_value = 0                   !! [any unit]
      real(real64) :: parameters(most_parameters) = 0  !! [each its own]
   end type air_sea_config

contains

   !> Choose a scheme by its name, and check the choices and the library's build.
   recursive subroutine air_sea_setup(config, scheme, status, message, temperature_unit, &
      pressure_unit, cool_skin, clamp, land_value, leave_land, heat, freshwater, surface, &
      water_type, balance_freshwater, parts, use_salinity, albedo_formula, longwave_formula)
      type(air_sea_config), intent(out) :: config
      character(len=*), intent(in) :: scheme
      integer, intent(out) :: status
      character(len=*), intent(out), optional :: message
      !> "degC" (the default) or "K"; "hPa" (the default) or "Pa". They hold for outputs too.
      character(len=*), intent(in), optional :: temperature_unit, pressure_unit
      logical, intent(in), optional :: cool_skin
      !> Bring an input that is a little out of its range to the edge, and flag that point
      logical, intent(in), optional :: clamp
      class(*), intent(in), optional :: land_value  !! A number for land's outputs; 0 by default
      logical, intent(in), optional :: leave_land   !! Write nothing but the flag over land
      integer, intent(in), optional :: heat, freshwater, surface, water_type  !! For air_sea_forcing
      logical, intent(in), optional :: balance_freshwater
      type(similarity_parts), intent(in), optional :: parts  !! For the scheme "similarity"
      !> Let the humidity at the surface follow `salinity`, as for a lake
      logical, intent(in), optional :: use_salinity
      integer, intent(in), optional :: albedo_formula, longwave_formula
      type(call_t) :: this
      type(scheme_t), target :: chosen
      character(len=100) :: problem

      problem = build_problem()
      if (problem /= "") then
         call report(status_bad_build, "as bulkflux was compiled, "//trim(problem) &
                     //": compile it with plain -O3", status, message)
         return
      end if
      call start_call(this, entry_si, task_fluxes, scheme_named(scheme), cgs=.false.)
      chosen = scheme_numbered(this%job%option(opt_scheme))
      if (chosen%name == "") then
         call report(status_bad_option, "there is no scheme '"//trim(scheme)//"'; choose " &
                     //scheme_names(), status, message)
         return
      end if
      call use_scheme(this, chosen)
      if (present(temperature_unit)) call declare_temperature(this, temperature_unit)
      if (present(pressure_unit)) call declare_pressure(this, pressure_unit)
      call set_option(this, opt_cool_skin, switch=cool_skin)
      call set_option(this, opt_clamp, switch=clamp)
      call set_option(this, opt_leave_land, switch=leave_land)
      call set_option(this, opt_heat, heat)
      call set_option(this, opt_freshwater, freshwater)
      call set_option(this, opt_surface, surface)
      call set_option(this, opt_water_type, water_type)
      call set_option(this, opt_balance_freshwater, switch=balance_freshwater)
      call set_option(this, opt_use_salinity, switch=use_salinity)
      call set_option(this, opt_albedo_formula, albedo_formula)
      call set_option(this, opt_longwave_formula, longwave_formula)
      call set_parts(this, parts)
      if (present(parts) .and. .not. this%has_parameters) then
         call refuse(this, "parts is only for the scheme similarity")
      end if
      if (present(land_value)) call set_land_value(this, land_value)
      call check_options(this)
      if (this%refused) then
         call report(status_bad_option, this%problem, status, message)
         return
      end if
      config = air_sea_config(this%job%option, this%kelvin, this%pascals, this%has_parameters, &
                              this%job%land_fill)
      if (this%has_parameters) config%parameters = this%parameters
      call report(status_ok, "", status, message)
   end subroutine air_sea_setup

   pure subroutine start_configured_call(this, config, entry, task)
      type(call_t), intent(inout) :: this
      type(air_sea_config), intent(in) :: config
      integer, intent(in) :: entry, task

      call start_call(this, entry, task, 0, cgs=.false.)
      this%job%option = config%option
      this%job%option(opt_task) = task
      this%job%land_fill = config%land_value
      this%kelvin = config%kelvin
      this%pascals = config%pascals
      this%has_parameters = config%has_parameters
      this%parameters = config%parameters
      if (config%option(opt_scheme) == 0) call refuse(this, &
         "config has had no set-up that succeeded")
   end subroutine start_configured_call

   !> The number of a scheme; 0 if there is none of that name.
   pure integer function scheme_named(name) result(number)
      character(len=*), intent(in) :: name
      type(scheme_t) :: scheme

      number = 0
      do
         number = number + 1
         scheme = scheme_numbered(number)
         if (scheme%name == "") exit
         if (scheme%name == lower_case(adjustl(name))) return
      end do
      number = 0
   end function scheme_named

   pure character(len=500) function scheme_names() result(names)
      type(scheme_t) :: scheme
      integer :: number

      names = ""
      number = 1
      do
         scheme = scheme_numbered(number)
         if (scheme%name == "") return
         names = trim(names)//repeat(", ", min(number - 1, 1))//scheme%name
         number = number + 1
      end do
   end function scheme_names

   pure subroutine declare_temperature(this, unit)
      type(call_t), intent(inout) :: this
      character(len=*), intent(in) :: unit

      select case (lower_case(adjustl(unit)))
      case ("k", "kelvin")
         this%kelvin = .true.
      case ("degc", "c", "celsius")
      case default
         call refuse(this, "temperature_unit must be 'degC' or 'K', not '"//trim(unit)//"'")
      end select
   end subroutine declare_temperature

   pure subroutine declare_pressure(this, unit)
      type(call_t), intent(inout) :: this
      character(len=*), intent(in) :: unit

      select case (lower_case(adjustl(unit)))
      case ("pa", "pascal")
         this%pascals = .true.
      case ("hpa", "mb", "mbar")
      case default
         call refuse(this, "pressure_unit must be 'hPa' or 'Pa', not '"//trim(unit)//"'")
      end select
   end subroutine declare_pressure

   pure subroutine set_land_value(this, value)
      type(call_t), intent(inout) :: this
      class(*), intent(in) :: value

      if (this%job%option(opt_leave_land) /= 0) call refuse(this, &
         "give land_value or leave_land, not both")
      select type (value)
      type is (real(real64))
         this%job%land_fill = value
      type is (real(real32))
         this%job%land_fill = value
      type is (integer)
         this%job%land_fill = value
      class default
         call refuse(this, "land_value must be a real of 32 or 64 bits, or an integer")
      end select
   end subroutine set_land_value
end module bulkflux_config
