!> Whether the compiler's flags have left the arithmetic that the library rests on intact.
module bulkflux_build_check
   use, intrinsic :: iso_fortran_env, only: int64, real64
   use bulkflux_arguments, only: as_input, as_leading, as_output, call_t, entry_si, start_call
   use bulkflux_constants, only: pi
   use bulkflux_finite, only: bits_of_infinity, bits_of_nan
   use bulkflux_flags, only: flag_invalid, flag_missing
   use bulkflux_fortran_arrays, only: set_argument
   use bulkflux_job, only: task_fluxes
   use bulkflux_kinds, only: nb, wp
   use bulkflux_quantities, only: in_air_temperature, in_specific_humidity, in_sst, in_wind_speed, &
      out_flag
   use bulkflux_registry, only: scheme_kondo
   use bulkflux_run_call, only: run_call
   use bulkflux_vector_math, only: vexp, vlog, vpow_short, vsin_degrees
   implicit none
   private
   public :: build_problem

contains

   !> Blank if all is well.
   recursive character(len=100) function build_problem() result(problem)
      problem = ""
      if (.not. finds_bad_values()) problem = "the tests for NaN and infinity fail"
      if (.not. functions_are_accurate()) problem = "the exponential, logarithm or sine is wrong"
   end function build_problem

   logical function functions_are_accurate() result(accurate)
      real(wp), parameter :: tolerance = 200*epsilon(1.0_wp)  !! [1]
      real(wp) :: x(nb)  !! From -8 to 8 [1]
      integer :: i

      x = [(16.0_wp*i/nb - 8.03_wp, i=1, nb)]
      accurate = all(abs(vexp(x)/exp(x) - 1) < tolerance) &
                 .and. all(abs(vlog(exp(x)) - x) < tolerance) &
                 .and. all(abs(vpow_short(exp(x), 0.5_wp)/exp(x/2) - 1) < tolerance + 4.0e-11_wp) &
                 .and. all(abs(vsin_degrees(45*x) - sin(pi/4*x)) < tolerance)
   end function functions_are_accurate

   recursive logical function finds_bad_values() result(found)
      integer(int64), parameter :: bits(4) = [transfer(20.0_real64, 1_int64), bits_of_nan, &
                                              ibset(bits_of_nan, 63), bits_of_infinity]
      real(real64), target :: sst(4), air, humidity, wind  !! [SI]
      integer(int64), volatile :: unseen(4)  !! So that the compiler does not meet a NaN
      integer, target :: flag(4)
      type(call_t) :: this

      unseen = bits
      sst = transfer(unseen, sst)
      air = 18
      humidity = 0.01_real64
      wind = 8
      call start_call(this, entry_si, task_fluxes, scheme_kondo, cgs=.false.)
      call set_argument(this, as_leading, in_sst, sst)
      call set_argument(this, as_input, in_air_temperature, air)
      call set_argument(this, as_input, in_specific_humidity, humidity)
      call set_argument(this, as_input, in_wind_speed, wind)
      call set_argument(this, as_output, out_flag, flag)
      call run_call(this)
      found = all(flag == [0, flag_missing, flag_missing, flag_invalid])
   end function finds_bad_values
end module bulkflux_build_check
