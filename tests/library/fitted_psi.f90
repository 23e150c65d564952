!> For each block of z/L on standard input, print the fitted profile functions.
program fitted_psi
   use bulkflux_kinds, only: nb, wp
   use bulkflux_psi_fitted, only: coare_first_guess_psi, coare_psi, ecmwf_psi, ecmwf_surface_psi, &
      ncar_psi
   implicit none
   real(wp) :: zeta(nb), psi(nb, 11)  ! [1]
   integer :: i, failure

   do
      read (*, *, iostat=failure) zeta
      if (failure /= 0) exit
      call ncar_psi(zeta, psi(:, 1), psi(:, 2))
      call ecmwf_psi(zeta, psi(:, 3), psi(:, 4))
      call ecmwf_surface_psi(zeta, psi(:, 5), psi(:, 6))
      call coare_psi(zeta, .true., psi(:, 7), psi(:, 8))
      call coare_psi(zeta, .false., psi(:, 9), psi(:, 10))
      call coare_first_guess_psi(zeta, psi(:, 11))
      write (*, "(11es26.17e3)") (psi(i, :), i=1, nb)
   end do
end program fitted_psi
