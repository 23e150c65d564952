!> What the benchmark times outside Python. Each routine takes the same arrays, in CGS.
module native
   use, intrinsic :: iso_c_binding, only: c_double, c_int, c_int8_t
   use bulkflux, only: bulk, scheme_kondo
   implicit none
   private
   public :: copy, library_kondo, scalar_kondo

contains

   !> The memory limit: the reads and writes of a call, with one addition so that all are made.
   subroutine copy(n, u, ta, qa, ts, p, tau, sensible, latent, evaporation, flag) bind(c)
      integer(c_int), value :: n
      real(c_double), dimension(n), intent(in) :: u, ta, qa, ts, p                    !! [CGS]
      real(c_double), dimension(n), intent(out) :: tau, sensible, latent, evaporation  !! [CGS]
      integer(c_int8_t), intent(out) :: flag(n)
      integer :: i

      do i = 1, n
         tau(i) = u(i)
         sensible(i) = ta(i)
         latent(i) = qa(i)
         evaporation(i) = ts(i) + p(i)
         flag(i) = 0
      end do
   end subroutine copy

   !> Kondo at 10 m as a model would have it: one point at a time, with branches and no checks.
   subroutine scalar_kondo(n, u, ta, qa, ts, p, tau, sensible, latent, evaporation) bind(c)
      integer(c_int), value :: n
      real(c_double), dimension(n), intent(in) :: u, ta, qa, ts, p                    !! [CGS]
      real(c_double), dimension(n), intent(out) :: tau, sensible, latent, evaporation  !! [CGS]
      integer, parameter :: dp = c_double
      real(dp), parameter :: density = 1.205e-3_dp  !! [g cm-3]
      real(dp) :: v, flow                !! [m s-1], [g cm-2 s-1]
      real(dp) :: es                     !! [hPa]
      real(dp) :: cd, ch, ce, s, factor  !! [1]
      integer :: i

      do i = 1, n
         v = min(max(u(i)/100, 0.3_dp), 50.0_dp)
         if (v < 2.2_dp) then
            cd = 1.08_dp*v**(-0.15_dp)
            ch = 1.185_dp*v**(-0.157_dp)
            ce = 1.23_dp*v**(-0.16_dp)
         else if (v < 5) then
            cd = 0.771_dp + 0.0858_dp*v
            ch = 0.927_dp + 0.0546_dp*v
            ce = 0.969_dp + 0.0521_dp*v
         else if (v < 8) then
            cd = 0.867_dp + 0.0667_dp*v
            ch = 1.15_dp + 0.01_dp*v
            ce = 1.18_dp + 0.01_dp*v
         else if (v < 25) then
            cd = 1.2_dp + 0.025_dp*v
            ch = 1.17_dp + 0.0075_dp*v - 0.00045_dp*(v - 8)**2
            ce = 1.196_dp + 0.008_dp*v - 0.0004_dp*(v - 8)**2
         else
            cd = 0.073_dp*v
            ch = 1.652_dp - 0.017_dp*v
            ce = 1.68_dp - 0.016_dp*v
         end if
         s = (ts(i) - ta(i))/v**2
         s = s*abs(s)/(abs(s) + 0.01_dp)
         if (s >= 0) then
            cd = cd*(1 + 0.47_dp*sqrt(s))
            factor = 1 + 0.63_dp*sqrt(s)
         else
            factor = 0
            if (s >= -3.3_dp) factor = 0.1_dp + 0.03_dp*s + 0.9_dp*exp(4.8_dp*s)
            cd = cd*factor
         end if
         es = 0.98_dp*6.1078_dp*10**(7.5_dp*ts(i)/(237.3_dp + ts(i)))
         flow = 1.0e-3_dp*density*max(u(i), 30.0_dp)
         tau(i) = flow*cd*u(i)
         sensible(i) = flow*1.00467e7_dp*ch*factor*(ta(i) - ts(i))
         evaporation(i) = flow*ce*factor*(0.62197_dp*es/(p(i) - 0.378_dp*es) - qa(i))
         latent(i) = -4.186e7_dp*(594.9_dp - 0.5_dp*ts(i))*evaporation(i)
      end do
   end subroutine scalar_kondo

   subroutine library_kondo(n, u, ta, qa, ts, p, tau, sensible, latent, evaporation, flag, mask) &
      bind(c)
      integer(c_int), value :: n
      real(c_double), dimension(n, 1), intent(in) :: u, ta, qa, ts, p, mask              !! [CGS]
      real(c_double), dimension(n, 1), intent(out) :: tau, sensible, latent, evaporation  !! [CGS]
      integer(c_int), intent(out) :: flag(n, 1)

      call bulk(scheme_kondo, n, 1, mask, ts, ta, qa, u, p, latent, sensible, evaporation, flag, &
                stress=tau)
   end subroutine library_kondo
end module native
