!> Read one input into a block: convert its unit, check its range and replace what is bad.
module bulkflux_load
   use, intrinsic :: iso_c_binding, only: c_f_pointer, c_loc
   use, intrinsic :: iso_fortran_env, only: int64, real32, real64
   use bulkflux_block, only: gap_aside, gap_fatal, last_point, look_ahead, note_faults, window_t
   use bulkflux_flags, only: flag_clamped, flag_outside
   use bulkflux_job, only: field_t, stored_constant, stored_nowhere, stored_real32
   use bulkflux_kinds, only: nb, wp
   use bulkflux_quantities, only: in_mask, input_t, set
   implicit none
   private
   public :: take

contains

   !> Fill x with input k. An input that the job does not use reads as its typical value.
   !> Constants are read for the first block only, so the caller must leave x as it is.
   subroutine take(window, k, x, gap)
      type(window_t), intent(inout) :: window
      integer, intent(in) :: k
      real(wp), intent(inout) :: x(nb)       !! [the input's unit]
      integer, intent(in), optional :: gap   !! What a NaN means; gap_fatal by default
      real(real64), pointer, contiguous :: doubles(:)  !! [the caller's unit]
      real(real32), pointer, contiguous :: singles(:)  !! [the caller's unit]
      real(real64) :: staged(nb)                       !! [the caller's unit]
      integer(int64) :: last
      logical :: sound

      if (.not. btest(window%stale, k)) return
      last = last_point(window)
      select case (window%job%source(k)%storage)
      case (stored_nowhere)
         x = real(window%rule(k)%typical, wp)
         window%stale = ibclr(window%stale, k)
         return
      case (stored_constant)
         staged = window%job%source(k)%constant
      case (stored_real32)
         call c_f_pointer(window%job%source(k)%address, singles, [last])
         if (window%scattered) then
            staged = singles(window%point)
         else
            staged(:window%count) = singles(window%first:)
            staged(window%count + 1:) = singles(window%first)
            call look_ahead(c_loc(singles(window%first)), 4)
         end if
      case default
         call c_f_pointer(window%job%source(k)%address, doubles, [last])
         if (window%scattered) then
            staged = doubles(window%point)
         else if (window%count == nb) then
            call convert(doubles(window%first:), window%job%source(k), least(window, k), &
                         window%rule(k)%highest, x, sound)
            call look_ahead(c_loc(doubles(window%first)), 8)
            if (.not. sound) call mend(window, k, doubles(window%first:), x, gap)
            return
         else
            staged(:window%count) = doubles(window%first:)
            staged(window%count + 1:) = doubles(window%first)
         end if
      end select
      call convert(staged, window%job%source(k), least(window, k), window%rule(k)%highest, x, sound)
      if (.not. sound) then
         call mend(window, k, staged, x, gap)
      else if (window%job%source(k)%storage == stored_constant) then
         window%stale = ibclr(window%stale, k)
      end if
   end subroutine take

   !> The least value of an input that needs no attention.
   pure real(real64) function least(window, k)  ! [the input's unit]
      type(window_t), intent(in) :: window
      integer, intent(in) :: k

      least = window%rule(k)%lowest
      if (window%rule(k)%never_negative) least = 0
      if (k == in_mask) least = tiny(least)
   end function least

   !> The one pass that sound data needs.
   pure subroutine convert(stored, source, lowest, highest, x, sound)
      real(real64), intent(in) :: stored(nb)  !! [the caller's unit]
      type(field_t), intent(in) :: source
      real(real64), value :: lowest, highest  !! [the input's unit]
      real(wp), intent(out) :: x(nb)          !! [the input's unit]
      logical, intent(out) :: sound
      real(real64) :: value  !! [the input's unit]
      integer(int64) :: outside
      integer :: i

      outside = 0
      do i = 1, nb
         value = stored(i)*source%scale + source%offset
         x(i) = real(value, wp)
         outside = ior(outside, trespass(value, lowest, highest))
      end do
      sound = outside == 0
   end subroutine convert

   !> The bits that bringing a value into a range would change: none only if it is a number within.
   !> Unlike a plain comparison, this vectorises for every instruction set.
   elemental integer(int64) function trespass(value, lowest, highest)
      real(real64), intent(in) :: value, lowest, highest  !! [any one unit]
      real(real64) :: within                              !! [the same unit]

      within = merge(value, lowest, value >= lowest)
      within = merge(within, highest, within <= highest)
      trespass = ieor(transfer(value, trespass), transfer(within, trespass))
   end function trespass

   !> Record what is wrong with each value, and put a harmless one in its place.
   pure subroutine mend(window, k, stored, x, gap)
      type(window_t), intent(inout) :: window
      integer, intent(in) :: k
      real(real64), intent(in) :: stored(nb)  !! [the caller's unit]
      real(wp), intent(out) :: x(nb)          !! [the input's unit]
      integer, intent(in), optional :: gap
      integer(int64), parameter :: infinity = shiftl(2047_int64, 52)
      real(real64) :: value(nb)  !! [the input's unit]
      integer(int64) :: bits, is_bad, is_nan  !! The last two have all their bits set, or none.
      integer(set) :: if_missing, if_impossible
      type(input_t) :: rule
      integer :: i

      call note_faults(window)
      rule = window%rule(k)
      if_impossible = shiftl(1_set, k)
      if_missing = shiftl(1_set, gap_fatal)
      if (present(gap)) if_missing = shiftl(1_set, gap)
      if (btest(window%side_inputs, k) .and. btest(if_missing, gap_fatal)) then
         if_missing = shiftl(1_set, gap_aside)
      end if
      value = stored*window%job%source(k)%scale + window%job%source(k)%offset
      do i = 1, nb
         bits = transfer(value(i), bits)
         is_bad = trespass(value(i), rule%lowest, rule%highest)
         is_bad = -shiftr(ior(is_bad, not(ibclr(is_bad, 63)) + 1), 63)
         is_nan = -shiftr(infinity - ibclr(bits, 63), 63)
         window%faults(i) = ior(window%faults(i), &
                                merge_bits(if_missing, iand(if_impossible, is_bad), is_nan))
         x(i) = real(transfer(merge_bits(transfer(rule%typical, bits), bits, is_bad), value(i)), wp)
      end do
      if (k == in_mask) window%faults = ior(window%faults, merge(0_set, if_missing, x > 0))
      if (rule%never_negative) then
         call flag_outside(x, 0.0_wp, huge(1.0_wp), flag_clamped, window%flag)
         x = max(x, 0.0_wp)
      end if
   end subroutine mend
end module bulkflux_load
