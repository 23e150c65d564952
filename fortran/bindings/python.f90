! The routines that f2py wraps. Python passes each array as its address, so nothing is copied and
! f2py sees only small tables. Kinds are literal because f2py misreads named ones without a word.

!> The names in one of the kernel's tables, separated by spaces.
subroutine names(table, text)
   use bulkflux_job, only: option_names
   use bulkflux_quantities, only: inputs, outputs
   use bulkflux_scheme, only: scheme_t
   use bulkflux_schemes, only: scheme_numbered
   use, intrinsic :: iso_fortran_env, only: compiler_version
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
   use bulkflux_planning, only: lacking, needs_of
   implicit none
   integer, intent(in) :: n_options, n_outputs
   integer, intent(in) :: option(n_options)
   integer(8), intent(in) :: given
   integer(8), intent(out) :: needed(n_outputs), lacked(n_outputs)

   needed = needs_of(option, given)
   lacked = lacking(needed, given)
end subroutine needs

!> The possible range of each input, and its default or stand-in.
subroutine rules(n_options, option, n_inputs, lowest, highest, typical)
   use bulkflux_planning, only: rules_of
   use bulkflux_quantities, only: input_t
   implicit none
   integer, intent(in) :: n_options, n_inputs
   integer, intent(in) :: option(n_options)
   real(8), intent(out) :: lowest(n_inputs), highest(n_inputs), typical(n_inputs)  ! [each its own]
   type(input_t) :: rule(n_inputs)

   rule = rules_of(option)
   lowest = rule%lowest
   highest = rule%highest
   typical = rule%typical
end subroutine rules

!> Run a job. Field i is input slot(i), or output -slot(i). For each input, `counts` and `firsts`
!> return the number of impossible values and the first such point.
subroutine run(n_options, option, used, n_fields, slot, storage, address, constant, scale, offset, &
               points, n_inputs, faulty, counts, firsts)
   use, intrinsic :: ieee_arithmetic, only: ieee_quiet_nan, ieee_value
   use bulkflux_driver, only: run_points
   use bulkflux_job, only: field_t, job_t, tally_t
   implicit none
   !f2py threadsafe
   integer, intent(in) :: n_options, n_fields, n_inputs
   integer, intent(in) :: option(n_options), slot(n_fields), storage(n_fields)
   integer(8), intent(in) :: used, address(n_fields), points
   real(8), intent(in) :: constant(n_fields), scale(n_fields), offset(n_fields)  ! [each its own]
   logical, intent(out) :: faulty
   integer(8), intent(out) :: counts(n_inputs), firsts(n_inputs)
   type(job_t) :: job
   type(field_t) :: field
   type(tally_t) :: tally
   integer :: i

   job%option = option
   job%fill = ieee_value(job%fill, ieee_quiet_nan)
   do i = 1, n_fields
      field = field_t(storage(i), transfer(address(i), field%address), constant(i), scale(i), &
                      offset(i))
      if (slot(i) > 0) then
         job%source(slot(i)) = field
      else
         job%sink(-slot(i)) = field
      end if
   end do
   call run_points(job, used, 1_8, points, tally)
   counts = tally%count
   firsts = tally%first
   faulty = any(counts > 0)
end subroutine run

!> The fraction of the sunlight that each layer of each column absorbs.
subroutine absorbed(water_type, layers, columns, edges, fraction)
   use bulkflux_sunlight, only: absorbed_fractions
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
   use bulkflux_records, only: bracket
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
   use bulkflux_records, only: wrong_byte_order
   implicit none
   integer, intent(in) :: n
   real(8), intent(in) :: as_read(n), swapped(n)  ! [any unit]
   logical, intent(out) :: wrong

   wrong = wrong_byte_order(as_read, swapped)
end subroutine misread
