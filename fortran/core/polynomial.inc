   ! Included where it is used, since compilers inline only within a file.
   !> Horner's rule in x**2 on pairs of terms, which halves the chain of dependent operations.
   pure real(wp) function polynomial(c, x)  ! [1]
      real(wp), intent(in) :: c(:), x  !! Coefficients, lowest power first; argument [1]
      integer :: terms, k

      terms = size(c)
      if (mod(terms, 2) == 1) then
         polynomial = c(terms)
      else
         polynomial = c(terms - 1) + c(terms)*x
      end if
      do k = 2*((terms - 1)/2), 2, -2
         polynomial = polynomial*x**2 + (c(k - 1) + c(k)*x)
      end do
   end function polynomial
