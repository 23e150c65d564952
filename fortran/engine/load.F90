!> Load one input into a block: convert its unit, check its range and replace what is bad.
module bulkflux_load
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use bulkflux_block, only: block_t, fault_invalid, fault_missing, fault_missing_side_input, &
      fault_none, last_point, prefetch, record_invalid, start_faults
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_job, only: field_t, stored_constant, stored_nowhere, stored_real32
   use bulkflux_kinds, only: nb, wp
   use bulkflux_quantities, only: in_mask, input_t
   implicit none
   private
   public :: load_input

contains

   !> Fill x with input k. An input that is not given, or not used, has its typical value.
   !> Constants are loaded for the first block only, so the caller must leave x as it is.
   subroutine load_input(blk, k, x, if_missing)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      real(wp), intent(inout) :: x(nb)                    !! [the input's unit]
      integer(int64), intent(in), optional :: if_missing  !! The fault of a NaN, if not fatal
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      real(real64) :: copy(nb)                         !! [the caller's unit]
      logical :: valid

      if (.not. blk%must_load(k)) return
      select case (merge(blk%job%input(k)%storage, stored_nowhere, blk%job%used(k)))
      case (stored_nowhere)
         x = real(blk%rule(k)%typical, wp)
         blk%must_load(k) = .false.
         return
      case (stored_constant)
         copy = blk%job%input(k)%constant
      case (stored_real32)
         call c_f_pointer(blk%job%input(k)%address, singles, [last_point(blk)])
         if (blk%scattered) then
            copy = singles(blk%point)
         else
            copy(:blk%count) = singles(blk%first:)
            copy(blk%count + 1:) = singles(blk%first)
            call prefetch(c_loc(singles(blk%first)), 4)
         end if
      case default
         call c_f_pointer(blk%job%input(k)%address, doubles, [last_point(blk)])
         if (blk%scattered) then
            copy = doubles(blk%point)
         else if (blk%count == nb) then
            call convert(doubles(blk%first:), blk%job%input(k), least(blk, k), &
                         blk%rule(k)%highest, x, valid)
            call prefetch(c_loc(doubles(blk%first)), 8)
            if (.not. valid) call replace_bad_values(blk, k, doubles(blk%first:), x, if_missing)
            return
         else
            copy(:blk%count) = doubles(blk%first:)
            copy(blk%count + 1:) = doubles(blk%first)
         end if
      end select
      call convert(copy, blk%job%input(k), least(blk, k), blk%rule(k)%highest, x, valid)
      if (.not. valid) then
         call replace_bad_values(blk, k, copy, x, if_missing)
      else if (blk%job%input(k)%storage == stored_constant) then
         blk%must_load(k) = .false.
      end if
   end subroutine load_input

   !> The least value of an input that is used as it is.
   pure real(real64) function least(blk, k)  ! [the input's unit]
      type(block_t), intent(in) :: blk
      integer, intent(in) :: k

      least = blk%rule(k)%lowest
      if (blk%rule(k)%never_negative) least = 0
      if (k == in_mask) least = tiny(least)
   end function least

   !> The one pass that valid data needs.
   pure subroutine convert(stored, field, lowest, highest, x, valid)
      real(real64), intent(in) :: stored(nb)  !! [the caller's unit]
      type(field_t), intent(in) :: field
      real(real64), value :: lowest, highest  !! [the input's unit]
      real(wp), intent(out) :: x(nb)          !! [the input's unit]
      logical, intent(out) :: valid
      real(real64) :: value  !! [the input's unit]
      integer(int64) :: any_outside
      integer :: i

      any_outside = 0
      do i = 1, nb
         value = stored(i)*field%scale + field%offset
         x(i) = real(value, wp)
         any_outside = ior(any_outside, outside_range(value, lowest, highest))
      end do
      valid = any_outside == 0
   end subroutine convert

   !> Zero only for a number within the range: these are the bits that clamping it would change.
   !> Unlike a plain comparison, this vectorises for every instruction set.
   elemental integer(int64) function outside_range(value, lowest, highest) result(bits)
      real(real64), intent(in) :: value, lowest, highest  !! [any one unit]
      real(real64) :: within                              !! [the same unit]

      within = merge(value, lowest, value >= lowest)
      within = merge(within, highest, within <= highest)
      bits = ieor(transfer(value, bits), transfer(within, bits))
   end function outside_range

   !> Record what is wrong with each value, and put the typical one in its place.
   pure subroutine replace_bad_values(blk, k, stored, x, if_missing)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      real(real64), intent(in) :: stored(nb)  !! [the caller's unit]
      real(wp), intent(out) :: x(nb)          !! [the input's unit]
      integer(int64), intent(in), optional :: if_missing
      integer(int64), parameter :: infinity = shiftl(2047_int64, 52)
      real(real64) :: value(nb)  !! [the input's unit]
      integer(int64) :: is_bad, is_nan  !! All their bits are set, or none.
      integer(int64) :: bits, missing, invalid(nb)
      type(input_t) :: rule
      integer :: i

      call start_faults(blk)
      rule = blk%rule(k)
      missing = fault_missing
      if (present(if_missing)) missing = if_missing
      if (blk%side_input(k) .and. missing == fault_missing) missing = fault_missing_side_input
      value = stored*blk%job%input(k)%scale + blk%job%input(k)%offset
      do i = 1, nb
         bits = transfer(value(i), bits)
         is_bad = outside_range(value(i), rule%lowest, rule%highest)
         is_bad = -shiftr(ior(is_bad, not(ibclr(is_bad, 63)) + 1), 63)
         is_nan = -shiftr(infinity - ibclr(bits, 63), 63)
         blk%faults(i) = ior(blk%faults(i), iand(missing, is_nan))
         invalid(i) = iand(fault_invalid, iand(is_bad, not(is_nan)))
         x(i) = real(transfer(merge_bits(transfer(rule%typical, bits), bits, is_bad), value(i)), wp)
      end do
      call record_invalid(blk, k, invalid)
      if (k == in_mask) blk%faults = ior(blk%faults, merge(fault_none, missing, x > 0))
      if (rule%never_negative) then
         call flag_outside(x, 0.0_wp, huge(1.0_wp), flag_clamped, blk%flag)
         x = max(x, 0.0_wp)
      end if
   end subroutine replace_bad_values
end module bulkflux_load
