!> Load one input into a block: convert its unit, check its range and replace what is bad.
module bulkflux_load
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_block, only: block_t, fault_invalid, fault_masked, fault_missing, &
      fault_missing_side_input, fault_none, record_faults, start_faults
   use bulkflux_elements, only: constant_value, gather, in_place_block
   use bulkflux_finite, only: bits_of_infinity
   use bulkflux_flags, only: flag_clamped, flag_filled, flag_outside
   use bulkflux_job, only: field_t, layout_constant, opt_clamp
   use bulkflux_kinds, only: ip, nb, wp
   use bulkflux_quantities, only: in_mask, input_kind, input_t, kind_fraction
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

      if (.not. blk%must_load(k)) return
      if (blk%job%given(k) .and. blk%job%used(k)) then
         call load_given(blk, k, x, if_missing)
      else
         x = real(blk%rule(k)%typical, wp)
         blk%must_load(k) = .false.
      end if
   end subroutine load_input

   subroutine load_given(blk, k, x, if_missing)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      real(wp), intent(inout) :: x(nb)  !! [the input's unit]
      integer(int64), intent(in), optional :: if_missing
      real(real64), pointer, contiguous :: stored(:)  !! [the caller's unit]
      real(real64), target :: copy(nb)                !! [the caller's unit]
      logical :: valid

      associate (field => blk%job%input(k))
         if (field%layout == layout_constant) then
            call load_constant(blk, k, x)
            if (.not. blk%must_load(k)) return
         end if
         call in_place_block(blk%points, field, stored)
         if (.not. associated(stored)) then
            call gather(blk%points, field, copy)
            stored => copy
         end if
         call convert(stored, field, least(blk, k), blk%rule(k)%highest, x, valid)
         if (.not. valid) call replace_bad_values(blk, k, stored, x, if_missing)
      end associate
   end subroutine load_given

   !> Load a constant once and for all, if it is valid.
   subroutine load_constant(blk, k, x)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      real(wp), intent(inout) :: x(nb)  !! [the input's unit]
      real(real64) :: value             !! [the input's unit]

      value = constant_value(blk%job%input(k))
      if (negative_if_nan(value) < 0) return
      value = value*blk%job%input(k)%scale + blk%job%input(k)%offset
      if (value < least(blk, k) .or. value > blk%rule(k)%highest) return
      x = real(value, wp)
      blk%must_load(k) = .false.
   end subroutine load_constant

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
      integer(int64) :: any_outside, any_nan
      integer :: i

      any_outside = 0
      any_nan = 0
      do i = 1, nb
         value = stored(i)*field%scale + field%offset
         x(i) = real(value, wp)
         any_outside = ior(any_outside, outside_range(value, lowest, highest))
         any_nan = ior(any_nan, negative_if_nan(stored(i)))
      end do
      valid = any_outside == 0 .and. any_nan >= 0
   end subroutine convert

   !> Zero for a number within the range: these are the bits that clamping it would change.
   !> Unlike a plain comparison, this vectorises for every instruction set.
   elemental integer(int64) function outside_range(value, lowest, highest) result(bits)
      real(real64), intent(in) :: value, lowest, highest  !! [any one unit]
      real(real64) :: within                              !! [the same unit]

      within = min(max(value, lowest), highest)
      bits = ieor(transfer(value, bits), transfer(within, bits))
   end function outside_range

   !> Under fast-math no comparison can be trusted with a NaN, but its bits can.
   elemental integer(int64) function negative_if_nan(value) result(bits)
      real(real64), intent(in) :: value  !! [any unit]

      bits = bits_of_infinity - ibclr(transfer(value, bits), 63)
   end function negative_if_nan

   !> Record what is wrong with each value, and put the typical one in its place.
   pure subroutine replace_bad_values(blk, k, stored, x, if_missing)
      type(block_t), intent(inout) :: blk
      integer, intent(in) :: k
      real(real64), intent(in) :: stored(nb)  !! [the caller's unit]
      real(wp), intent(out) :: x(nb)          !! [the input's unit]
      integer(int64), intent(in), optional :: if_missing
      real(real64) :: value(nb)  !! [the input's unit]
      integer(int64) :: is_bad, is_missing  !! All their bits are set, or none.
      integer(int64) :: missing, faults(nb)
      type(input_t) :: rule
      integer :: i

      call start_faults(blk)
      rule = blk%rule(k)
      missing = fault_missing
      if (present(if_missing)) missing = if_missing
      if (blk%side_input(k) .and. missing == fault_missing) missing = fault_missing_side_input
      if (k == in_mask) missing = ior(fault_missing, fault_masked)
      value = stored*blk%job%input(k)%scale + blk%job%input(k)%offset
      if (blk%job%has_gap_values) call fill_gaps(blk%job%gap_value(k), value, blk%flag)
      if (input_kind(k) == kind_fraction) call round_to_one(value)
      if (blk%job%option(opt_clamp) /= 0 .and. k /= in_mask) call clamp_near(rule, value, blk%flag)
      do i = 1, nb
         is_missing = -shiftr(negative_if_nan(value(i)), 63)
         is_bad = outside_range(value(i), rule%lowest, rule%highest)
         is_bad = ior(is_missing, -shiftr(ior(is_bad, not(ibclr(is_bad, 63)) + 1), 63))
         faults(i) = merge_bits(missing, iand(fault_invalid, is_bad), is_missing)
         x(i) = real(transfer(merge_bits(transfer(rule%typical, is_bad), &
                                         transfer(value(i), is_bad), is_bad), value(i)), wp)
      end do
      if (k == in_mask) faults = ior(faults, merge(fault_none, missing, x > 0))
      call record_faults(blk, k, faults)
      if (rule%never_negative) then
         call flag_outside(x, 0.0_wp, huge(1.0_wp), flag_clamped, blk%flag)
         x = max(x, 0.0_wp)
      end if
   end subroutine replace_bad_values

   pure subroutine fill_gaps(gap_value, value, flag)
      real(real64), intent(in) :: gap_value     !! [the input's unit]
      real(real64), intent(inout) :: value(nb)  !! [the input's unit]
      integer(ip), intent(inout) :: flag(nb)

      if (negative_if_nan(gap_value) < 0) return
      where (negative_if_nan(value) < 0)
         flag = ior(flag, int(flag_filled, ip))
         value = gap_value
      end where
   end subroutine fill_gaps

   !> Packing and single precision leave fractions such as 1.00000012.
   pure subroutine round_to_one(value)
      real(real64), intent(inout) :: value(nb)  !! [1]
      integer(int64), parameter :: one = transfer(1.0_real64, 1_int64), &
                                   most = transfer(1.001_real64, 1_int64)
      integer(int64) :: bits
      integer :: i

      do i = 1, nb
         bits = transfer(value(i), bits)
         value(i) = transfer(merge(one, bits, bits > one .and. bits <= most), value(i))
      end do
   end subroutine round_to_one

   !> Bring into the range the values that miss it by less than half its width. Those further out,
   !> or below a range that is all positive, are taken for a wrong unit and stay as they are.
   pure subroutine clamp_near(rule, value, flag)
      type(input_t), intent(in) :: rule
      real(real64), intent(inout) :: value(nb)  !! [the input's unit]
      integer(ip), intent(inout) :: flag(nb)
      real(real64) :: lowest, highest  !! Of what is clamped [the input's unit]
      integer :: i

      lowest = rule%lowest - merge(0.0_real64, (rule%highest - rule%lowest)/2, rule%lowest > 0)
      highest = rule%highest + (rule%highest - rule%lowest)/2
      do i = 1, nb
         if (negative_if_nan(value(i)) < 0) cycle
         if (value(i) < lowest .or. value(i) > highest) cycle
         if (value(i) >= rule%lowest .and. value(i) <= rule%highest) cycle
         value(i) = min(max(value(i), rule%lowest), rule%highest)
         flag(i) = ior(flag(i), int(flag_clamped, ip))
      end do
   end subroutine clamp_near
end module bulkflux_load
