!> Polynomial coefficients, lowest power first. Written by tools/fit_series.py.
module bulkflux_vector_math_series
   use bulkflux_kinds, only: wp
   implicit none
   private

#ifdef BULKFLUX_SINGLE
   !> exp(x) = 1 + x p(x) for |x| <= ln(2)/2 [1]
   real(wp), parameter, public :: exp_series(0:5) = [ &
      1.00000001077157008e+00_wp, &
      5.00000001345772715e-01_wp, &
      1.66665052604081237e-01_wp, &
      4.16664650060400502e-02_wp, &
      8.36914849085634675e-03_wp, &
      1.39336410319867011e-03_wp]
   !> atanh(x) = x + x^3 p(x^2) for |x| <= 3 - sqrt(8) [1]
   real(wp), parameter, public :: atanh_series(0:2) = [ &
      3.33333425197879285e-01_wp, &
      1.99943902830109904e-01_wp, &
      1.47899746959864103e-01_wp]
   !> atan(x) = x + x^3 p(x^2) for |x| <= tan(pi/8) [1]
   real(wp), parameter, public :: atan_series(0:4) = [ &
      -3.33333317611685220e-01_wp, &
      1.99995404836489643e-01_wp, &
      -1.42639555979846372e-01_wp, &
      1.07437314907910780e-01_wp, &
      -6.45192820812173634e-02_wp]
   !> sin(x) = x + x^3 p(x^2) for |x| <= pi/2 [1]
   real(wp), parameter, public :: sin_series(0:3) = [ &
      -1.66666659638211867e-01_wp, &
      8.33324213509693823e-03_wp, &
      -1.98227394886311026e-04_wp, &
      2.63475639181178118e-06_wp]
   !> exp(x) = 1 + x p(x) for |x| <= ln(2)/2, to eleven digits at most [1]
   real(wp), parameter, public :: short_exp_series(0:5) = [ &
      1.00000001077157008e+00_wp, &
      5.00000001345772715e-01_wp, &
      1.66665052604081237e-01_wp, &
      4.16664650060400502e-02_wp, &
      8.36914849085634675e-03_wp, &
      1.39336410319867011e-03_wp]
   !> atanh(x) = x + x^3 p(x^2) for |x| <= 3 - sqrt(8), to eleven digits at most [1]
   real(wp), parameter, public :: short_atanh_series(0:2) = [ &
      3.33333425197879285e-01_wp, &
      1.99943902830109904e-01_wp, &
      1.47899746959864103e-01_wp]
#else
   !> exp(x) = 1 + x p(x) for |x| <= ln(2)/2 [1]
   real(wp), parameter, public :: exp_series(0:10) = [ &
      1.00000000000000000e+00_wp, &
      5.00000000000000555e-01_wp, &
      1.66666666666666713e-01_wp, &
      4.16666666665731419e-02_wp, &
      8.33333333332614105e-03_wp, &
      1.38888889324885988e-03_wp, &
      1.98412698748004929e-04_wp, &
      2.48015043469976862e-05_wp, &
      2.75572554257464351e-06_wp, &
      2.76263572414472227e-07_wp, &
      2.51052063739570109e-08_wp]
   !> atanh(x) = x + x^3 p(x^2) for |x| <= 3 - sqrt(8) [1]
   real(wp), parameter, public :: atanh_series(0:6) = [ &
      3.33333333333333481e-01_wp, &
      1.99999999999497524e-01_wp, &
      1.42857143129877434e-01_wp, &
      1.11111055673975404e-01_wp, &
      9.09144456263086126e-02_wp, &
      7.66586080027801819e-02_wp, &
      7.30822484252172527e-02_wp]
   !> atan(x) = x + x^3 p(x^2) for |x| <= tan(pi/8) [1]
   real(wp), parameter, public :: atan_series(0:9) = [ &
      -3.33333333333332482e-01_wp, &
      1.99999999998984074e-01_wp, &
      -1.42857142660966191e-01_wp, &
      1.11111096365343609e-01_wp, &
      -9.09085255717604901e-02_wp, &
      7.69105515839314940e-02_wp, &
      -6.64961369529166874e-02_wp, &
      5.73633216590763995e-02_wp, &
      -4.48333462227287829e-02_wp, &
      2.27505269933615736e-02_wp]
   !> sin(x) = x + x^3 p(x^2) for |x| <= pi/2 [1]
   real(wp), parameter, public :: sin_series(0:7) = [ &
      -1.66666666666666657e-01_wp, &
      8.33333333333331587e-03_wp, &
      -1.98412698412549741e-04_wp, &
      2.75573192191632342e-06_wp, &
      -2.50521076169961821e-08_wp, &
      1.60589773124640870e-10_wp, &
      -7.64397029679857168e-13_wp, &
      2.73144476698639948e-15_wp]
   !> exp(x) = 1 + x p(x) for |x| <= ln(2)/2, to eleven digits at most [1]
   real(wp), parameter, public :: short_exp_series(0:7) = [ &
      9.99999999995509037e-01_wp, &
      4.99999999999551081e-01_wp, &
      1.66666667863085871e-01_wp, &
      4.16666667862657311e-02_wp, &
      8.33328353870852780e-03_wp, &
      1.38888391105720086e-03_wp, &
      1.99075693108482880e-04_wp, &
      2.48678701796877271e-05_wp]
   !> atanh(x) = x + x^3 p(x^2) for |x| <= 3 - sqrt(8), to eleven digits at most [1]
   real(wp), parameter, public :: short_atanh_series(0:3) = [ &
      3.33333332772485447e-01_wp, &
      2.00000609199030621e-01_wp, &
      1.42754104079803296e-01_wp, &
      1.16652336081519370e-01_wp]
#endif
end module bulkflux_vector_math_series
