!> The message for sea points that have no result: where the first is, why, and what to do.
module bulkflux_lost_points
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_arguments, only: call_t, entry_c, entry_manual
   use bulkflux_arrays, only: max_rank
   use bulkflux_dependencies, only: rules_of
   use bulkflux_finite, only: is_finite, is_nan
   use bulkflux_job, only: field_t
   use bulkflux_likely_unit, only: likely_unit
   use bulkflux_quantities, only: input_kind, input_names, input_t, n_inputs, units
   use bulkflux_tally, only: tally_t
   use bulkflux_text, only: in_brackets, number_text, whole_text
   implicit none
   private
   public :: describe_lost_points

contains

   pure subroutine describe_lost_points(this, tally, message)
      type(call_t), intent(in) :: this
      type(tally_t), intent(in) :: tally
      character(len=*), intent(out) :: message
      type(input_t) :: rule(n_inputs)
      character(len=1) :: joint
      integer :: k

      if (tally%lost == 1) then
         message = "1 sea point has no result"
      else
         message = trim(whole_text(tally%lost))//" sea points have no result"
      end if
      if (this%points > 1) then
         message = trim(message)//repeat(", the first", merge(1, 0, tally%lost > 1))//" at " &
                   //position(this, tally%first_lost)
      end if
      if (.not. any(tally%at_fault)) then
         message = trim(message)//": warm_layer_state must be zero, or what the last call left."
         return
      end if
      rule = rules_of(this%job)
      joint = ":"
      do k = 1, n_inputs
         if (.not. tally%at_fault(k)) cycle
         message = trim(message)//joint//" "//fault(this, k, rule(k), tally%value(k))
         joint = ";"
      end do
      if (any(tally%at_fault .and. is_nan(tally%value))) then
         message = trim(message)//". If that is land, mask it."
      else if (this%entry == entry_manual) then
         message = trim(message)//". This call takes CGS, degC and hPa; bulkflux_si takes SI."
      else
         message = trim(message)//". Check the units and the mask, or choose clamp in the set-up."
      end if
   end subroutine describe_lost_points

   !> A point's subscripts, as the caller's language counts them.
   pure character(len=60) function position(this, point)
      type(call_t), intent(in) :: this
      integer(int64), intent(in) :: point
      integer(int64) :: subscript(max_rank), rest
      integer :: axis

      rest = point - 1
      do axis = 1, this%rank
         subscript(axis) = mod(rest, this%extent(axis))
         rest = rest/this%extent(axis)
      end do
      if (this%entry == entry_c) then
         position = "["//trim(whole_text(subscript(2)))//"]["//trim(whole_text(subscript(1)))//"]"
      else
         position = in_brackets(subscript(:this%rank) + 1)
      end if
   end function position

   pure character(len=150) function fault(this, k, rule, value)
      type(call_t), intent(in) :: this
      integer, intent(in) :: k
      type(input_t), intent(in) :: rule
      real(real64), intent(in) :: value  !! [the caller's unit]
      integer :: likely

      if (.not. this%job%given(k)) then
         fault = "wind_u and wind_v make a speed above "//trim(number_text(rule%highest))//" m s-1"
      else if (is_nan(value)) then
         fault = trim(input_names(k))//" is NaN"
      else if (.not. is_finite(value)) then
         fault = trim(input_names(k))//" is infinite"
      else if (is_within(value*this%job%input(k)%scale + this%job%input(k)%offset, rule)) then
         fault = trim(input_names(k))//" is "//trim(number_text(value)) &
                 //", which air of that temperature cannot have"
      else
         associate (field => this%job%input(k))
            fault = trim(input_names(k))//" is "//trim(number_text(value))//", outside " &
                    //trim(number_text((rule%lowest - field%offset)/field%scale))//" to " &
                    //trim(number_text((rule%highest - field%offset)/field%scale))//" " &
                    //unit_name(k, field)
         end associate
         likely = likely_unit(k, rule, value, value)
         if (likely == 0) return
         if (units(likely)%name == "1") then
            fault = trim(fault)//" (is it a fraction?)"
         else
            fault = trim(fault)//" (is it in "//trim(units(likely)%name)//"?)"
         end if
      end if
   end function fault

   pure logical function is_within(value, rule)
      real(real64), intent(in) :: value  !! [the input's unit]
      type(input_t), intent(in) :: rule

      is_within = value >= rule%lowest .and. value <= rule%highest
   end function is_within

   pure character(len=len(units%name)) function unit_name(k, field)
      integer, intent(in) :: k
      type(field_t), intent(in) :: field
      integer :: j

      unit_name = ""
      do j = 1, size(units)
         if (units(j)%kind /= input_kind(k) .or. units(j)%name == "1") cycle
         if (abs(units(j)%scale - field%scale) + abs(units(j)%offset - field%offset) > 0) cycle
         unit_name = units(j)%name
         return
      end do
   end function unit_name
end module bulkflux_lost_points
