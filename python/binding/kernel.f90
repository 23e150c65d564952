! The routines that f2py wraps. Python passes each array as its address, so nothing is copied and
! f2py sees only small tables. Kinds are literal because f2py misreads named ones without a word.

!> The names in one of the kernel's tables, separated by spaces.
subroutine names(table, text)
   use, intrinsic :: iso_fortran_env, only: compiler_version
   use bulkflux_bulk_formulas, only: scheme_t
   use bulkflux_job, only: option_names
   use bulkflux_quantities, only: inputs, outputs
   use bulkflux_registry, only: scheme_numbered
   implicit none
   character(len=*), intent(in) :: table
   character(len=4096), intent(out) :: text
   type(scheme_t) :: scheme
   integer :: k

   select case (table)
   case ("inputs")
      write (text, "(*(a, 1x))") inputs%name
   case ("outputs")
      write (text, "(*(a, 1x))") outputs%name
   case ("options")
      write (text, "(*(a, 1x))") option_names
   case ("compiler")
      text = compiler_version()
   case default
      text = ""
      do k = 1, huge(k) - 1
         scheme = scheme_numbered(k)
         if (scheme%name == "") exit
         text = trim(text)//" "//scheme%name
      end do
   end select
end subroutine names

!> For each output, the set of inputs that it needs and the set that it lacks.
subroutine needs(n_options, option, given, n_outputs, needed, lacked)
   use bulkflux_dependencies, only: lacking, needs_of
   implicit none
   integer, intent(in) :: n_options, n_outputs
   integer, intent(in) :: option(n_options)
   integer(8), intent(in) :: given
   integer(8), intent(out) :: needed(n_outputs), lacked(n_outputs)

   needed = needs_of(option, given)
   lacked = lacking(needed, given)
end subroutine needs

!> The possible range of each input, and its default or stand-in.
subroutine rules(n_options, option, n_inputs, lowest, highest, typical, is_default)
   use bulkflux_dependencies, only: rules_of
   use bulkflux_quantities, only: input_t
   implicit none
   integer, intent(in) :: n_options, n_inputs
   integer, intent(in) :: option(n_options)
   real(8), intent(out) :: lowest(n_inputs), highest(n_inputs), typical(n_inputs)  ! [each its own]
   logical, intent(out) :: is_default(n_inputs)
   type(input_t) :: rule(n_inputs)

   rule = rules_of(option)
   lowest = rule%lowest
   highest = rule%highest
   typical = rule%typical
   is_default = rule%has_default
end subroutine rules

!> Run a job. `integers` holds the options, the four choices of the similarity scheme, the set of
!> inputs used, and for each field its slot (input k, or output -k), storage and address. `reals`
!> holds that scheme's two numbers, and each field's constant, scale and offset.
!>
!> The warm layer takes `records` runs of the points, and the address of its state. For each input,
!> `tally` returns the number of impossible values and the first such point.
subroutine run(n_integers, integers, n_reals, reals, points, records, state, n_inputs, faulty, &
               tally)
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_null_ptr
   use bulkflux_driver, only: run_points, run_records
   use bulkflux_job, only: field_t, job_t, n_options, opt_task, tally_t, task_warming
   use bulkflux_similarity_parts, only: similarity_parts
   use bulkflux_warm_layer, only: layer_size
   implicit none
   !f2py threadsafe
   integer, intent(in) :: n_integers, n_reals, n_inputs
   integer(8), intent(in) :: integers(n_integers), points, records, state
   real(8), intent(in) :: reals(n_reals)  ! [each its own]
   logical, intent(out) :: faulty
   integer(8), intent(out) :: tally(n_inputs, 2)
   real(8), pointer, contiguous :: layers(:, :)  ! [each its own]
   integer(8) :: used
   type(job_t) :: job
   type(field_t) :: field
   type(tally_t) :: found
   integer :: i, j, k, choice(4)

   job%option = int(integers(:n_options))
   choice = int(integers(n_options + 1:n_options + 4))
   used = integers(n_options + 5)
   job%parts = similarity_parts(choice(1), choice(2), choice(3), choice(4), reals(1), reals(2))
   job%fill = ieee_value(job%fill, ieee_quiet_nan)
   do j = 3, n_reals, 3
      i = n_options + 3 + j
      field = field_t(int(integers(i + 1)), transfer(integers(i + 2), c_null_ptr), reals(j), &
                      reals(j + 1), reals(j + 2))
      k = int(integers(i))
      if (k > 0) job%source(k) = field
      if (k < 0) job%sink(-k) = field
   end do
   if (job%option(opt_task) == task_warming) then
      call c_f_pointer(transfer(state, c_null_ptr), layers, [points, int(layer_size, 8)])
      call run_records(job, used, points, records, layers, found)
   else
      call run_points(job, used, 1_8, points, found)
   end if
   tally(:, 1) = found%count
   tally(:, 2) = found%first
   faulty = any(found%count > 0)
end subroutine run

!> phi and psi of a family of the similarity scheme, numbered from 0. For tests of the fitted
!> functions, families from -1 down give only psi: NCAR's, ECMWF's aloft and at the surface, and
!> COARE's of 3.0, of 3.5 and of its first guess.
subroutine profile(family, quantity, n, zeta, phi, psi)
   use bulkflux_kinds, only: nb, wp
   use bulkflux_psi_fitted, only: coare_first_guess_psi, coare_psi, ecmwf_psi, ecmwf_surface_psi, &
      ncar_psi
   use bulkflux_universal, only: universal
   implicit none
   integer, intent(in) :: family, quantity, n
   real(8), intent(in) :: zeta(n)          ! Finite [1]
   real(8), intent(out) :: phi(n), psi(n)  ! [1]
   real(wp) :: x(nb), y(nb, 3)             ! [1]
   integer :: i, m

   y = 0
   do i = 0, n - 1, nb
      m = min(nb, n - i)
      x = 0
      x(:m) = real(zeta(i + 1:i + m), wp)
      if (family >= 0) call universal(family, quantity, x, y(:, 3), y(:, min(quantity, 2)))
      if (family == -1) call ncar_psi(x, y(:, 1), y(:, 2))
      if (family == -2) call ecmwf_psi(x, y(:, 1), y(:, 2))
      if (family == -3) call ecmwf_surface_psi(x, y(:, 1), y(:, 2))
      if (family == -4 .or. family == -5) call coare_psi(x, family == -4, y(:, 1), y(:, 2))
      if (family == -6) call coare_first_guess_psi(x, y(:, 1))
      phi(i + 1:i + m) = y(:m, 3)
      psi(i + 1:i + m) = y(:m, min(quantity, 2))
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
subroutine misread(n, as_read, swapped, wrong)
   use bulkflux_record_times, only: wrong_byte_order
   implicit none
   integer, intent(in) :: n
   real(8), intent(in) :: as_read(n), swapped(n)  ! [any unit]
   logical, intent(out) :: wrong

   wrong = wrong_byte_order(as_read, swapped)
end subroutine misread
