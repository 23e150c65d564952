!> For each block of z/L on standard input, print the fitted profile functions.
program fitted_psi
   use bulkflux_kinds, only: nb, wp
   use bulkflux_psi_fitted, only: add_grachev_psi, coare_psi, coare_wind_2003, coare_wind_2013, &
      coare_wind_guess, ecmwf_psi, ecmwf_surface_psi, ncar_psi, paulson, paulson_near_neutral
   implicit none
   real(wp) :: zeta(nb), psi(nb, 15)  ! [1]
   integer :: i, failure

   do
      read (*, *, iostat=failure) zeta
      if (failure /= 0) exit
      call ncar_psi(zeta, psi(:, 1), psi(:, 2))
      call ecmwf_psi(zeta, psi(:, 3), psi(:, 4))
      call ecmwf_surface_psi(zeta, psi(:, 5), psi(:, 6))
      call coare_psi(zeta, coare_wind_2003, psi(:, 7), psi(:, 8))
      call coare_psi(zeta, coare_wind_2013, psi(:, 9), psi(:, 10))
      call coare_psi(zeta, coare_wind_guess, psi(:, 11))
      call paulson(16.0_wp, zeta, psi(:, 12), psi(:, 13))
      call add_grachev_psi(zeta, psi(:, 12), psi(:, 13))
      psi(:, 14) = paulson_near_neutral(4, 16.0_wp, zeta)
      psi(:, 15) = paulson_near_neutral(2, 16.0_wp, zeta)
      write (*, "(15es26.17e3)") (psi(i, :), i=1, nb)
   end do
end program fitted_psi
