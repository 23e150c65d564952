! The routines that f2py wraps. Python passes each array as its address, so nothing is copied and
! f2py sees only small tables. Kinds are literal because f2py misreads named ones without a word.

!> The k-th name in one of the kernel's tables, and its number. The name is blank past the last.
subroutine table_entry(table, k, name, number)
   use bulkflux_enumerations, only: enumeration_names, enumeration_values
   use bulkflux_quantities, only: input_names, output_names
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_types, only: scheme_t
   use, intrinsic :: iso_fortran_env, only: compiler_version
   implicit none
   character(len=*), intent(in) :: table
   integer, intent(in) :: k
   character(len=256), intent(out) :: name
   integer, intent(out) :: number
   type(scheme_t) :: scheme

   name = ""
   number = k
   select case (table)
   case ("inputs")
      if (k <= size(input_names)) name = input_names(k)
   case ("outputs")
      if (k <= size(output_names)) name = output_names(k)
   case ("schemes")
      scheme = scheme_numbered(k)
      name = scheme%name
   case ("enumerations")
      if (k > size(enumeration_names)) return
      name = enumeration_names(k)
      number = enumeration_values(k)
   case default
      name = compiler_version()
   end select
end subroutine table_entry

!> The constants of the similarity solver, with von Karman's for a family of functions.
subroutine constants(functions, values)
   use bulkflux_constants, only: celsius_offset_273p16, standard_gravity, virtual_factor
   use bulkflux_kondo, only: kondo_density
   use bulkflux_moist_air, only: air_heat_capacity, latent_heat_at_zero, latent_heat_fall
   use bulkflux_universal, only: karman_of
   implicit none
   integer, intent(in) :: functions
   real(8), intent(out) :: values(8)  ! [each its own]

   values = [karman_of(functions), standard_gravity, air_heat_capacity, kondo_density, &
             celsius_offset_273p16, virtual_factor, latent_heat_at_zero, latent_heat_fall]
end subroutine constants

!> The outputs that the options offer, and the inputs that those wanted among them need and lack.
subroutine dependencies(n_options, option, n_inputs, given, n_outputs, wanted, offered, needed, &
                        lacking)
   use bulkflux_dependencies, only: defaults_for, needed_inputs, offered_outputs
   use bulkflux_job, only: job_t, opt_scheme
   use bulkflux_kinds, only: lk
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_types, only: scheme_t
   implicit none
   integer, intent(in) :: n_options, n_inputs, n_outputs
   integer, intent(in) :: option(n_options)
   logical, intent(in) :: given(n_inputs), wanted(n_outputs)
   logical, intent(out) :: offered(n_outputs), needed(n_inputs), lacking(n_inputs)
   type(scheme_t), target :: scheme
   type(job_t) :: job

   scheme = scheme_numbered(option(opt_scheme))
   job%scheme => scheme
   job%option = option
   offered = offered_outputs(job)
   needed = .false.
   if (any(wanted .and. offered)) then
      needed = needed_inputs(job, logical(given, lk), logical(wanted .and. offered, lk))
   end if
   lacking = needed .and. .not. (given .or. defaults_for(job, logical(needed, lk)))
end subroutine dependencies

!> For each input, the members of its input_t under these options.
subroutine rules(n_options, option, n_inputs, lowest, highest, typical, has_default, never_negative)
   use bulkflux_dependencies, only: rules_of
   use bulkflux_job, only: job_t, opt_scheme
   use bulkflux_quantities, only: input_t
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_types, only: scheme_t
   implicit none
   integer, intent(in) :: n_options, n_inputs
   integer, intent(in) :: option(n_options)
   real(8), intent(out) :: lowest(n_inputs), highest(n_inputs), typical(n_inputs)  ! [each its own]
   logical, intent(out) :: has_default(n_inputs), never_negative(n_inputs)
   type(input_t) :: rule(n_inputs)
   type(scheme_t), target :: scheme
   type(job_t) :: job

   scheme = scheme_numbered(option(opt_scheme))
   job%scheme => scheme
   job%option = option
   rule = rules_of(job)
   lowest = rule%lowest
   highest = rule%highest
   typical = rule%typical
   has_default = rule%has_default
   never_negative = rule%never_negative
end subroutine rules

!> The usual unit in which values of input k would be possible under that rule; blank if none.
subroutine likely_unit_name(k, lowest, highest, typical, least, greatest, name)
   use bulkflux_likely_unit, only: likely_unit
   use bulkflux_quantities, only: input_t, units
   implicit none
   integer, intent(in) :: k
   real(8), intent(in) :: lowest, highest, typical, least, greatest  ! [each its own]
   character(len=32), intent(out) :: name
   integer :: j

   j = likely_unit(k, input_t(lowest, highest, typical, .false., .false.), least, greatest)
   name = ""
   if (j > 0) name = units(j)%name
end subroutine likely_unit_name

!> Run a job. Each of its n fields has a slot, which is k for input k and -k for output k, and is
!> its constant if it has no address. Any `parameters` replace the scheme's own. Land, or without a
!> mask any point that misses an input, gets land_fill. The warm layer takes `records` runs of the
!> points, and the address of its state. For each input, `invalid` has the count of such values and
!> the first.
subroutine run(n_options, option, n_parameters, parameters, n_inputs, used, gap_value, n, slot, &
               scale, offset, land_fill, storage, address, constant, points, records, state, &
               any_invalid, invalid)
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc, c_null_ptr
   use bulkflux_driver, only: run_points, run_records
   use bulkflux_finite, only: bits_of_nan
   use bulkflux_job, only: field_t, job_t, layout_constant, layout_contiguous, opt_scheme, &
      opt_task, start_job, task_warm_layer
   use bulkflux_quantities, only: in_mask
   use bulkflux_registry, only: scheme_numbered
   use bulkflux_tally, only: tally_t
   use bulkflux_types, only: scheme_t
   use bulkflux_warm_layer, only: layer_size
   implicit none
   !f2py threadsafe
   integer, intent(in) :: n_options, n_parameters, n_inputs, n
   integer, intent(in) :: option(n_options), slot(n), storage(n)
   real(8), intent(in) :: parameters(n_parameters)  ! [each its own]
   real(8), intent(in) :: scale(n), offset(n), constant(n), land_fill  ! [each its own]
   logical, intent(in) :: used(n_inputs)
   real(8), intent(in) :: gap_value(n_inputs)  ! NaN where gaps stay [each its own]
   integer(8), intent(in) :: address(n), points, records, state
   logical, intent(out) :: any_invalid
   integer(8), intent(out) :: invalid(n_inputs, 2)
   real(8), pointer, contiguous :: layers(:, :)  ! [each its own]
   real(8), target :: constants(n)               ! [each its own]
   type(scheme_t), target :: scheme
   type(job_t) :: job
   type(field_t) :: field
   type(tally_t) :: tally
   integer :: i

   scheme = scheme_numbered(option(opt_scheme))
   scheme%parameters(:n_parameters) = parameters
   call start_job(job, option)
   job%scheme => scheme
   job%used = used
   job%has_gap_values = .true.
   job%gap_value = gap_value
   job%fill = transfer(bits_of_nan, job%fill)
   job%land_fill = land_fill
   constants = constant
   do i = 1, n
      field = field_t(storage(i), layout_contiguous, transfer(address(i), c_null_ptr), scale(i), &
                      offset(i), 0, 0)
      if (address(i) == 0) then
         field%layout = layout_constant
         field%address = c_loc(constants(i))
      end if
      if (slot(i) > 0) then
         job%input(slot(i)) = field
         job%given(slot(i)) = .true.
      else
         job%output(-slot(i)) = field
         job%wanted(-slot(i)) = .true.
      end if
   end do
   job%missing_is_land = .not. job%given(in_mask)
   if (option(opt_task) == task_warm_layer) then
      call c_f_pointer(transfer(state, c_null_ptr), layers, [points, int(layer_size, 8)])
      call run_records(job, points, records, layers, tally)
   else
      call run_points(job, 1_8, points, tally)
   end if
   invalid = 0
   any_invalid = .false.
   if (tally%lost == 0) return
   invalid(:, 1) = tally%invalid
   invalid(:, 2) = tally%first_invalid
   any_invalid = any(tally%invalid > 0)
end subroutine run

!> phi and psi of a family of universal functions.
subroutine profile(functions, quantity, n, zeta, phi, psi)
   use bulkflux_kinds, only: nb, wp
   use bulkflux_universal, only: universal
   implicit none
   integer, intent(in) :: functions, quantity, n
   real(8), intent(in) :: zeta(n)          ! Finite [1]
   real(8), intent(out) :: phi(n), psi(n)  ! [1]
   real(wp) :: x(nb), y(nb, 2)             ! [1]
   integer :: i, m

   do i = 0, n - 1, nb
      m = min(nb, n - i)
      x = 0
      x(:m) = real(zeta(i + 1:i + m), wp)
      call universal(functions, quantity, x, y(:, 1), y(:, 2))
      phi(i + 1:i + m) = y(:m, 1)
      psi(i + 1:i + m) = y(:m, 2)
   end do
end subroutine profile

!> 1/B of the molecular sublayer.
subroutine sublayer(choice, quantity, n, u_star, z0, viscosity, resistance)
   use bulkflux_kinds, only: nb, wp
   use bulkflux_sublayer, only: sublayer_resistance
   implicit none
   integer, intent(in) :: choice, quantity, n
   real(8), intent(in) :: u_star(n), z0(n), viscosity(n)  ! Finite [m s-1, m, m2 s-1]
   real(8), intent(out) :: resistance(n)                  ! [1]
   real(wp) :: x(nb, 3), y(nb)                            ! [the same]
   integer :: i, m

   do i = 0, n - 1, nb
      m = min(nb, n - i)
      x = 1
      x(:m, 1) = real(u_star(i + 1:i + m), wp)
      x(:m, 2) = real(z0(i + 1:i + m), wp)
      x(:m, 3) = real(viscosity(i + 1:i + m), wp)
      y = sublayer_resistance(choice, quantity, x(:, 1), x(:, 2), x(:, 3))
      resistance(i + 1:i + m) = y(:m)
   end do
end subroutine sublayer

!> The fraction of the sunlight that each layer of each column absorbs.
subroutine absorbed(water_type, layers, columns, edges, fraction)
   use bulkflux_shortwave_penetration, only: absorbed_fractions
   implicit none
   integer, intent(in) :: water_type, layers, columns
   real(8), intent(in) :: edges(layers, columns)  ! Depth of the top of each layer [m]
   real(8), intent(out) :: fraction(layers, columns)  ! [1]
   integer :: column

   do column = 1, columns
      fraction(:, column) = absorbed_fractions(water_type, edges(:, column))
   end do
end subroutine absorbed

!> The weighted mean of the values that are not NaN, whatever their order.
subroutine exact_mean(n, values, weights, mean)
   use bulkflux_exact_sum, only: mean_from_sums, weighted_sums
   implicit none
   !f2py threadsafe
   integer, intent(in) :: n
   real(8), intent(in) :: values(n), weights(n)  ! [any unit]
   real(8), intent(out) :: mean  ! [the values' unit]

   mean = mean_from_sums(weighted_sums(values, weights))
end subroutine exact_mean

!> For each target, the records on either side of it, from 1, and the weight of the later one.
subroutine brackets(n, times, m, targets, period, before, after, weight)
   use bulkflux_record_times, only: bracket
   implicit none
   integer, intent(in) :: n, m
   real(8), intent(in) :: times(n), targets(m), period  ! [any one unit]
   integer, intent(out) :: before(m), after(m)
   real(8), intent(out) :: weight(m)  ! [1]
   integer :: k

   do k = 1, m
      call bracket(times, targets(k), period, before(k), after(k), weight(k))
   end do
end subroutine brackets

!> Whether a record makes sense only with its bytes the other way round.
subroutine wrong_order(n, as_read, swapped, wrong)
   use bulkflux_record_times, only: wrong_byte_order
   implicit none
   integer, intent(in) :: n
   real(8), intent(in) :: as_read(n), swapped(n)  ! [any unit]
   logical, intent(out) :: wrong

   wrong = wrong_byte_order(as_read, swapped)
end subroutine wrong_order
