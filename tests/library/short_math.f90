!> Print the worst errors of the short logarithm and exponential, against the compiler's own.
program short_math
   use, intrinsic :: iso_fortran_env, only: real64
   use bulkflux_kinds, only: nb, wp
   use bulkflux_vector_math, only: vexp_short, vlog_short
   implicit none
   real(wp) :: x(nb), y(nb)  ! [1]
   real(real64) :: worst(2)  ! [1]
   integer :: i, k

   worst = 0
   do k = -1000, 999
      x = [(real(0.08_real64*(k + real(i, real64)/nb), wp), i=1, nb)]
      y = exp(x)
      worst(1) = max(worst(1), maxval(abs(vexp_short(x)/exp(real(x, real64)) - 1)))
      worst(2) = max(worst(2), maxval(abs(vlog_short(y) - log(real(y, real64)))))
   end do
   print *, worst
end program short_math
